"""The field series: a .vtu file a frame, and the .pvd index that ParaView opens."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ...models.readings.frames import Fields, Scene
from ..files import atomic_path
from .stress import mises


def write_fields(path: Path, scene: Scene, fields: Fields) -> None:
    """The undeformed mesh with one frame's fields."""
    import meshio  # reading a result must not wait for it

    mesh = meshio.Mesh(
        scene.points.astype("f4"),
        [("hexahedron", scene.hexahedra.astype("i4"))],
        point_data={
            "displacement_mm": _rounded(fields.displacement),
            "contact_pressure_MPa": _rounded(fields.contact_pressure),
            "friction_stress_MPa": _rounded(fields.friction_stress),
        },
        cell_data={
            "mises_MPa": [_rounded(mises(fields.stress))],
            "stress_MPa": [_rounded(fields.stress)],
            "peeq": [_rounded(fields.peeq)],
            "initiation": [_rounded(fields.initiation)],
            "alive": [fields.alive.astype("u1")],
            "part": [scene.part.astype("i4")],
        },
    )
    with atomic_path(path) as draft:
        mesh.write(draft)


def _rounded(values: NDArray[np.float64]) -> NDArray[np.float32]:
    """Single precision with the last byte rounded away: five digits, a quarter smaller."""
    return np.asarray((values.astype("f4").view("u4") + 0x80) & 0xFFFFFF00).view(np.float32)


def collection(files: Sequence[str]) -> str:
    """The .pvd index of a series. Its time is the increment's number, which always rises."""
    entries = "".join(
        f'<DataSet timestep="{index}" file="{file}"/>\n' for index, file in enumerate(files)
    )
    return (
        '<?xml version="1.0"?>\n<VTKFile type="Collection" version="1.0">\n'
        f"<Collection>\n{entries}</Collection>\n</VTKFile>\n"
    )
