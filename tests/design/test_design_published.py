"""The design formulas against the values that their sources print."""

import math

import pytest
from scipy import stats

from boltsplice.cases import case_from_mapping, load_case, series
from boltsplice.cases.datasets import dataset
from boltsplice.cases.inputs.values import KIP
from boltsplice.design import annex_d, check
from boltsplice.design.geometry.connection import connection_of
from boltsplice.design.reliability import FRACTILE_FACTORS
from boltsplice.design.standards import moze

EN, PREN = "EN1993-1-8:2005", "prEN1993-1-8:2021"


def resistances(case, *standards):
    found = check(case, standards=standards or (EN, PREN))
    return {(c.standard, c.check): c.characteristic_kN for c in found}


def test_2005_bearing_of_the_38_b_specimens():
    rows = dataset("moze2008_B")
    ours = {row["name"]: resistances(load_case(row["name"]))[EN, "bearing"] for row in rows}
    printed = {row["name"]: float(row["printed_bearing_EN2005_kN"]) for row in rows}
    assert len(printed) == 38
    assert ours == pytest.approx(printed, rel=0.02)


DELFT_COLUMNS = {
    "printed_sum_bearing_2021_kN": (PREN, "bearing"),
    "printed_block_2021_kN": (PREN, "block-tearing"),
    "printed_sum_bearing_2005_kN": (EN, "bearing"),
    "printed_block_2005_kN": (EN, "block-tearing"),
}


def delft_misses(changes, tolerance):
    misses = set()
    for row in dataset("moze2021_tests"):
        ours = resistances(load_case(row["name"]).replace(changes.get(row["name"], {})))
        misses |= {
            (row["name"], *key)
            for column, key in DELFT_COLUMNS.items()
            if row[column] and abs(ours[key] / float(row[column]) - 1) > tolerance
        }
    return misses


def test_delft_values_of_both_editions_but_for_four():
    assert delft_misses({}, 0.01) == {
        ("Delft-B1", EN, "bearing"),
        ("Delft-B2", EN, "bearing"),
        ("Delft-B3", EN, "bearing"),
        ("Delft-B3", PREN, "bearing"),
    }


def test_the_four_delft_misses_were_printed_for_other_dimensions():
    """One spacing explains all the printed values of B1 and B2; B3's are for the nominal plate."""
    spacing = {"bolts.p2": 28.3}
    changes = {"Delft-B1": spacing, "Delft-B2": spacing, "Delft-B3": {"plate.thickness": 6}}
    assert delft_misses(changes, 0.003) == set()


@pytest.mark.parametrize(
    ("column", "standard", "suffix"),
    [
        ("R_main_fu_kN", EN, ""),
        ("R_main_fured_kN", "Talja", ""),
        ("R_EN1993_1_3_fu_kN", "EN1993-1-3", ""),
        ("R_EN1993_1_3_fured_kN", "Talja", "-thin-sheet"),
    ],
)
def test_taljas_resistances(column, standard, suffix):
    rows = [row for row in dataset("talja2014_code_resistances") if row[column]]
    assert len(rows) >= 32
    for row in rows:
        key = standard, row["check"].replace(" ", "-") + suffix
        ours = resistances(load_case(row["specimen"]), standard)[key]
        assert ours == pytest.approx(float(row[column]), rel=0.01), row["specimen"]


def test_stainless_rules_match_taljas_columns():
    columns = {
        "bearing": "R_main_fured_kN",
        "net section": "R_EN1993_1_3_fu_kN",
        "block tearing": "R_main_fu_kN",
    }
    for row in dataset("talja2014_code_resistances"):
        found = resistances(load_case(row["specimen"]), "EN1993-1-4")
        ours = found["EN1993-1-4", row["check"].replace(" ", "-")]
        assert ours == pytest.approx(float(row[columns[row["check"]]]), rel=0.01), row["specimen"]


@pytest.mark.parametrize(
    ("head", "back", "printed"),
    [
        ((0.52, 457), (0.52, 457), 1.286),
        ((0.8, 478), (0.8, 478), 2.566),
        ((1.2, 456), (1.2, 456), 4.499),
        ((1.2, 456), (1.97, 463), 5.279),
    ],
)
def test_taljas_bearing_resistances_of_one_screw(head, back, printed):
    plate, covers = ({"thickness": t, "material": {"fy": 300, "fu": fu}} for t, fu in (head, back))
    screw = {"type": "screw", "diameter": 5.5, "e1": 30}
    case = case_from_mapping({"plate": plate | {"width": 50}, "bolts": screw, "covers": covers})
    assert resistances(case, "EN1993-1-3")["EN1993-1-3", "bearing"] == pytest.approx(printed, 4e-4)


def lrfd_kips(plate, bolts, **more):
    case = {"units": "in", "plate": {"material": "A572-50"} | plate, "bolts": bolts, **more}
    found = check(case_from_mapping(case))
    return {c.check: c for c in found if c.standard == found[0].standard == "AISC360-22"}


def test_aisc_design_example_ii_b_1():
    """It prints three digits, and rounds on the way."""
    bolts = {"diameter": "7/8", "along": 4, "across": 2, "e1": 1.5, "p1": 3, "p2": 4}
    found = lrfd_kips(
        {"width": 7, "thickness": 0.75}, bolts, covers={"count": 1, "thickness": 0.75}
    )
    printed = {"bolt-group": 194, "gross-section": 237, "net-section": 183, "block-tearing": 300}
    assert {name: found[name].design_kN / KIP for name in printed} == pytest.approx(printed, abs=1)
    assert "edge, 1 shear" in next(d.name for d in found["block-tearing"].details if d.governs)
    assert found["net-section"].governs
    assert found["net-section"].allowable_kN / KIP == pytest.approx(65 * 3.75 / 2)


@pytest.mark.parametrize(
    ("covers", "slot", "printed"),
    [(1, None, 9.49), (2, None, 19.0), (2, {"length": 1.875, "direction": "along"}, 13.3)],
)
def test_aisc_design_example_j_4(covers, slot, printed):
    bolts = {"diameter": 0.75, "e1": 2, "preload": 28, "slot": slot}
    more = {"covers": {"count": covers}, "analysis": {"friction": 0.3}}
    slip = lrfd_kips({"width": 4, "thickness": 0.5}, bolts, **more)["slip"]
    assert float(f"{slip.design_kN / KIP:.3g}") == printed
    assert not slip.flags


@pytest.mark.parametrize(
    ("diameter", "covers", "friction", "service", "ultimate"),
    [(12, 1, 0.2, 8.58, 7.55), (20, 2, 0.5, 125, 110), (30, 2, 0.3, 171, 151)],
)
def test_slip_resistances_of_the_orange_book(diameter, covers, friction, service, ultimate):
    """ArcelorMittal's tables for preloaded 8.8 bolts."""
    bolts = {"diameter": diameter, "e1": 60, "grade": "8.8"}
    plate = {"width": 150, "thickness": 20, "material": "S355"}
    case = case_from_mapping({"plate": plate, "bolts": bolts, "analysis": {"friction": friction}})
    case = case.replace({"covers.count": covers, "bolts.preload": 0.6 * case.bolts.stress_area})
    found = {c.check: c.design_kN for c in check(case, standards=[EN])}
    assert (found["slip-service"], found["slip"]) == pytest.approx((service, ultimate), rel=0.004)


FACTOR_COLUMNS = {
    "e1_prime_mm": "e1_eff",
    "b_eff_mm": "b_eff",
    "k1": "k1",
    "k2": "k2",
    "k3_edge": "k3",
    "k4_inner": "k4",
    "k5_inner": "k5",
}


def nominal_case(name, e2=None):
    row = {row["name"]: row for row in dataset("moze2008_B")}.get(name)
    if name == "L21_2s_t10-20_M27_b270":  # it has factors, but no simulation in the catalogue
        return load_case(name.removesuffix("_b270")).replace({"plate.width": 270})
    if row is None:
        return load_case(name)
    hole = float(row["d0_mm"])
    changes = {
        f"bolts.{key}": float(row[f"nominal_{key}_over_d0"]) * hole
        for key in ("e1", "e2", "p2")
        if row[f"nominal_{key}_over_d0"]
    }
    changes |= {"bolts.e2": e2} if e2 else {}
    return load_case(name).replace(changes | {"plate.width": float(row["nominal_b_mm"])})


def factor_misses(edge_distances):
    misses = set()
    for row in dataset("moze2008_formula_factors"):
        joint = connection_of(nominal_case(row["name"], edge_distances.get(row["name"])))
        ours = moze.factors(joint, joint.parts[0]).symbols
        for column, symbol in FACTOR_COLUMNS.items():
            half_a_digit = 0.5 * 10 ** -len(row[column].partition(".")[2])
            if abs(ours[symbol] - float(row[column])) > half_a_digit + 1e-9:
                misses.add((row["name"], column))
    return misses


def test_factors_of_the_thesis_formula_to_their_printed_digits():
    assert len(dataset("moze2008_formula_factors")) == 173
    rounded = ("B108", "B115", "B123", "B124", "B125")  # e2/d0 is tabulated to two decimals
    assert factor_misses({}) == {(name, "k2") for name in rounded}


def test_the_five_factor_misses_vanish_with_half_the_printed_effective_width():
    assert factor_misses({"B108": 35.5, "B115": 40, "B123": 40, "B124": 34, "B125": 28}) == set()


def net_section_tests():
    """Each test's peak and A_net fu, in kN."""
    pairs = [
        (float(row["test_peak_kN"]), float(row["A_net_mm2"]) * float(row["fu_MPa"]) / 1000)
        for row in dataset("literature_net_section")
    ]
    for case in [*series("strips"), *series("B1"), *series("B2"), *series("L")]:
        if case.strip or "net-section" in case.published.test_failure_modes:
            pairs.append((case.published.test_peak_kN, resistances(case)[PREN, "net-section"]))
    return pairs


def test_annex_d_on_the_net_section_tests():
    result = annex_d(*zip(*net_section_tests(), strict=True))
    assert result.n == 81
    assert round(result.b, 2) == 1.00
    assert round(result.v_delta, 3) == 0.068
    assert round(result.gamma_m, 2) == 1.18
    assert round(result.gamma_m_star, 2) == 1.24


def test_fractile_factors_follow_students_distribution():
    for n, factors in FRACTILE_FACTORS.items():
        expected = stats.t.ppf([0.95, 0.999], n - 1) * math.sqrt(1 + 1 / n)
        assert factors == pytest.approx(expected, rel=0.02)
