"""The design formulas against the values that their sources print."""

import math

import pytest
from scipy import stats

from boltsplice.cases import load_case, series
from boltsplice.cases.datasets import dataset
from boltsplice.design import STANDARDS, PartialFactors, annex_d, check
from boltsplice.design.connection import connection_of
from boltsplice.design.reliability import FRACTILE_FACTORS
from boltsplice.design.standards import moze

EN, PREN = "EN1993-1-8:2005", "prEN1993-1-8:2021"


def resistances(case):
    return {(c.standard, c.check): c.characteristic_kN for c in check(case, standards=STANDARDS)}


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
        ours = resistances(load_case(row["specimen"]))[key]
        assert ours == pytest.approx(float(row[column]), rel=0.01), row["specimen"]


def test_stainless_rules_match_taljas_columns():
    columns = {
        "bearing": "R_main_fured_kN",
        "net section": "R_EN1993_1_3_fu_kN",
        "block tearing": "R_main_fu_kN",
    }
    for row in dataset("talja2014_code_resistances"):
        ours = resistances(load_case(row["specimen"]))["EN1993-1-4", row["check"].replace(" ", "-")]
        assert ours == pytest.approx(float(row[columns[row["check"]]]), rel=0.01), row["specimen"]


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
        joint = connection_of(
            nominal_case(row["name"], edge_distances.get(row["name"])).joint, PartialFactors()
        )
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
