"""Calibration finds the parameters of a simulated test again, and refuses what it cannot use."""

import tomllib
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from command_line import status_of

import boltsplice
from boltsplice import Certificate, Coupon, InputError, ShearTest, calibrate
from boltsplice.cases import load_material, steel_from_mapping
from boltsplice.meshing.coupon import ShearShape
from boltsplice.models.coupon import simulation as coupons
from boltsplice.solver.increment import NotConvergedError
from boltsplice.solver.newton.driver import Newton

W, C1, C2, SIZE = 0.15, 0.45, 1.1, 1.5
KNOWN = steel_from_mapping(
    {"fy": 380, "fu": 520, "uniform_elongation": 0.14, "W": W, "C1": C1, "C2": C2}
)
COUPON = Coupon(12, 6, 48)
SIZES = ["--width", 12, "--thickness", 6, "--gauge-length", 48, "--element-size", SIZE]
VALUES = ["--fy", 380, "--fu", 520, "--elongation", 28, "--reduction", 60]


def to_first_crack(coupon):
    """Strain, stress and reduction, ended by the solver's own initiation variable."""
    coupon = replace(coupon, model=replace(coupon.model, length=coupon.model.length / 2))
    rows = []
    for increment in Newton(coupon.model, coupons.SETTINGS).increments(coupon.travel):
        rows.append([*coupon.read(increment), increment.initiation.max()])
        if rows[-1][3] >= 1:
            break
    rows = np.array(rows)
    rows[-1] = [np.interp(1, rows[-2:, 3], column) for column in rows[-2:].T]
    return rows.T[:3]


@pytest.fixture(scope="module")
def tension():
    return to_first_crack(coupons.tensile_coupon(coupons.Bar(12, 6, 48), 48, KNOWN.solid, SIZE))


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def write_record(name, extension, force):
    """As a soft machine with 0.3 mm of slack would save it, with the break."""
    rows = np.c_[extension + force / 300 + 0.3, force]
    rows = np.r_[[[0, 0]], rows, [[rows[-1, 0] + 0.1, 0]]]
    np.savetxt(name, rows, delimiter=";", header="Extension (mm);Force (kN)", comments="")


def test_records_give_back_w_c1_and_c2_in_a_file_that_a_case_can_use(tension, capsys):
    slip, shear, _ = to_first_crack(coupons.shear_coupon(ShearShape(9, 3, 6), KNOWN.solid, SIZE))
    write_record("heat.csv", 48 * tension[0], 0.072 * tension[1])
    write_record("shear.csv", 9 * slip, 0.054 * shear)
    sheared = ["--shear", "shear.csv", "--shear-ligament", 9, "--shear-slot", 3]
    assert status_of("calibrate", "heat.csv", *SIZES, *sheared) == 0
    assert "Largest error against the shear record" in capsys.readouterr().out

    notes = tomllib.loads(Path("heat.toml").read_text(encoding="utf-8"))["notes"]
    assert notes["fitted_W"] == pytest.approx(W, abs=0.06)
    assert notes["record_error_percent"] < 1.5 and notes["shear_error_percent"] < 3
    steel = boltsplice.load_case("B111").replace({"plate.material": "heat.toml"}).plate.material
    damage = steel.solid.damage
    assert (damage.c1, damage.c2, damage.element_size) == pytest.approx((C1, C2, SIZE), rel=0.05)
    assert (steel.fy, steel.fu) == pytest.approx((380, 520), rel=0.005)
    assert Path("heat.png").read_bytes().startswith(b"\x89PNG")


def test_certificate_values_give_back_w_and_c2(tension):
    strain, stress, reduction = tension[:, -1]
    values = Certificate(380, 520, 100 * (strain - stress / 210_000), 100 * reduction, 14)
    found = calibrate(values, COUPON, element_size=SIZE)
    assert found.w == pytest.approx(W, abs=0.04)
    assert (found.c1, found.c2) == pytest.approx((C2 / 2, C2), rel=0.04)
    assert found.completed and not found.warnings and found.steel.estimated
    assert load_material(found.save("new/heat.toml")[0]).solid == found.steel.solid
    # The certificate is drawn as points and a level; the simulation is the only curve.
    lines = found.plot("fit.svg").axes[0].lines
    assert [line.get_label() for line in lines if len(line.get_xdata()) > 2] == ["Simulation"]


def test_the_shipped_damage_breaks_the_coupon_of_plate_i_as_in_its_test():
    steel = load_material("plate-I")
    values = Certificate(847, 884, 14.4, 58.4)
    found = calibrate(values, Coupon(25, 10, 90), flow_curve_of=steel)
    assert found.w is None and found.steel.solid.flow == steel.solid.flow
    assert found.c2 == pytest.approx(steel.solid.damage.c2, rel=0.04)  # about 2 points of Z
    assert found.simulated["fu_MPa"] == pytest.approx(884, rel=0.01)
    assert found.simulated["elongation_percent"] == pytest.approx(14.4, abs=2)


def test_a_record_that_shows_no_fracture_warns(tension):
    found = calibrate((tension[0, :-5], tension[1, :-5]), COUPON, element_size=SIZE)
    assert found.c2 < 0.95 * C2
    assert any("shows no fracture" in warning for warning in found.warnings)


def test_an_elongation_out_of_reach_warns_of_the_bound():
    found = calibrate(Certificate(380, 520, 45, 55, 8), Coupon(diameter=8), element_size=2)
    assert found.w == 1
    assert "W is at its bound" in found.warnings[0] and "the test 45.0" in found.warnings[1]


def test_w_does_not_make_up_for_a_guessed_uniform_elongation():
    found = calibrate(Certificate(400, 540, 24, 65), Coupon(diameter=10), element_size=2)
    assert found.w == 0.1 and found.steel.uniform_elongation < 0.14  # the estimate is 0.156
    assert found.simulated["elongation_percent"] == pytest.approx(24, abs=0.2)
    assert len(found.warnings) == 1 and "W was held at 0.1" in found.warnings[0]


def test_a_solver_that_gives_up_is_reported_and_the_fit_kept(monkeypatch, capsys):
    class GivesUp(Newton):
        def increments(self, end):
            yield from super().increments(4.0)
            raise NotConvergedError

    monkeypatch.setattr(coupons, "Newton", GivesUp)
    assert status_of("calibrate", *VALUES, *SIZES, "--flow-curve-of", "S355") == 3
    assert "stopped before the test's fracture" in capsys.readouterr().err
    assert "completed = false" in Path("material.toml").read_text(encoding="utf-8")


@pytest.mark.parametrize("existing", ["material.toml", "material.png"])
def test_nothing_is_overwritten_unasked(existing, capsys):
    Path(existing).write_text("mine")
    quick = [*VALUES, *SIZES, "--flow-curve-of", "S355"]
    assert status_of("calibrate", *quick) == 2
    message = capsys.readouterr().err
    assert "--overwrite" in message and "Simulating" not in message
    assert [path.read_text() for path in Path().iterdir()] == ["mine"]
    assert status_of("calibrate", *quick, "--overwrite") == 0
    assert Path(existing).read_bytes() != b"mine"


SHEAR = ["--shear", "coupon.csv", "--shear-ligament", 8, "--shear-slot", 3]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ([], "either a record FILE"),
        (["coupon.csv", "--fy", 380], "either a record FILE"),
        (VALUES[:6], "--reduction (Z) is missing"),
        ([*VALUES, "--fu", 300], "swapped"),
        ([*VALUES, "--fy", "nan"], "--fy = nan"),
        ([*VALUES, "--elongation", 0.28], "in per cent"),
        ([*VALUES, "--elongation", 60, "--reduction", 28], "A and Z are swapped"),
        ([*VALUES, "--uniform-elongation", 30], "must be below"),
        ([*VALUES, "--width", 20], "--thickness is missing"),
        ([*VALUES, *SIZES, "--diameter", 8], "not both"),
        ([*VALUES, "--gauge-length", 10], "spans the neck"),
        ([*VALUES, "--element-size", 8], "too coarse"),
        ([*VALUES, "--element-size", 0.1], "too fine"),
        ([*VALUES, "--element-size", -1], "--element-size = -1"),
        ([*VALUES, "--out", "steel.png"], "name a .toml"),
        ([*VALUES, "--out", "coupon.csv/steel.toml"], "not a folder"),
        ([*VALUES, "--flow-curve-of", "plate-1"], "plate-I"),
        ([*VALUES, "--shear-slot", 3], "--shear FILE"),
        ([*VALUES, *SHEAR], "--shear-thickness is missing"),
        ([*VALUES, *SHEAR, "--shear-thickness", 1], "does not fit fu"),
        ([*VALUES, *SHEAR, *SIZES, "--shear-force-unit", "kM"], "--shear-force-unit 'kM'"),
        (["missing.csv", *SIZES], "missing.csv"),
        (["coupon.csv", *SIZES[:4]], "--gauge-length"),
        (["coupon.csv", *SIZES[4:]], "--width and --thickness"),
        (["coupon.csv", *SIZES, "--force-unit", "N"], "The record peaks at 0.5"),
        (["coupon.csv", *SIZES, "--displacement-unit", "in"], "peaks at a strain"),
        (["rising.csv", *SIZES], "before the coupon has necked"),
        (["elastic.csv", *SIZES], "no plastic strain"),
    ],
)
def test_bad_input_is_refused_before_any_simulation(arguments, words, capsys):
    extension, force = np.array([[0, 0.1, 3, 7, 10, 12], [0, 27, 35, 37, 36, 30]])
    for name, rows in (("coupon.csv", 6), ("rising.csv", 4), ("elastic.csv", 2)):
        write_record(name, extension[:rows], force[:rows])
    assert status_of("calibrate", *arguments) == 2
    message = capsys.readouterr().err
    assert words in message and "Simulating" not in message
    assert not list(Path().glob("*.toml"))


@pytest.mark.parametrize(
    "record",
    [([0, 1], [0, 1, 2]), ([0, 0.1, np.nan], [0, 400, 300]), ([0, 0.1, 0.2], [0, -4, -3]), None],
)
def test_bad_arrays_are_refused(record):
    with pytest.raises(InputError, match="record"):
        calibrate(record)
    with pytest.raises(InputError, match="record"):
        calibrate(Certificate(380, 520, 28, 60), shear=ShearTest(record, 8, 3, 4))
