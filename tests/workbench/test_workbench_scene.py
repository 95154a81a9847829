"""What the 3D view gets of a member splice."""

import shutil

import numpy as np
import pytest

from boltsplice.workbench.folder import Folder
from boltsplice.workbench.readout import readout
from boltsplice.workbench.scene import scene
from boltsplice.workbench.selection import Selection


def test_each_bolt_of_the_whole_splice_has_its_own_number_and_forces(splice_result, tmp_path):
    shutil.copytree(splice_result.folder, tmp_path / "runs" / "splice")
    selection = Selection(Folder.at(tmp_path), "splice")
    peak = readout(selection)["peak"]
    unloaded, loaded = (scene(selection, "mises", row, False, False) for row in (0, peak))
    [bolts] = (part for part in unloaded["parts"] if part["name"] == "bolts")
    points = np.frombuffer(bolts["points"], "<f4").reshape(-1, 3)
    numbers = np.frombuffer(bolts["bolt"], "<u2")
    assert set(numbers) == set(range(1, 13))
    for number, group in enumerate(loaded["bolts"]["groups"], 1):
        own = points[numbers == number]
        x, _, z = own.mean(axis=0)
        assert np.ptp(own[:, 0]) < 35  # one M16 with its head, and no piece of another
        assert (x < 0, z > 100, z < -100) == tuple(w in group for w in ("left", "top", "bottom"))
    shear = [float(row[0]) for row in loaded["bolts"]["rows"]]
    assert shear[:4] == pytest.approx(np.abs(splice_result.bolt_forces_at_peak_kN[:4]), rel=0.01)
    assert unloaded["ticks"] == loaded["ticks"]
