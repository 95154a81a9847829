"""Irregular holes and outlines, angles, screws, and loads other than a straight pull."""

import math

import pytest
from designed import AISC, BASE, EN, KIP, PREN, checks, joint

from boltsplice.cases import case_from_mapping
from boltsplice.design import assess, spacing_limits

STEEL = {"fy": 380, "fu": 520}
FV = 0.5 * 244.8 * 2  # kN, of one of the base joint's bolts


def placed(positions, width=None, outline=None, **more):
    plate = {"width": width, "outline": outline, "thickness": 10, "material": STEEL}
    bolts = {"diameter": 20, "hole": 22, "positions": positions, "grade": "10.9"}
    return case_from_mapping({"plate": plate, "bolts": bolts, "covers": {"thickness": 40}, **more})


def characteristic(case, standard, name):
    return checks(case, standards=[standard])[standard, name].characteristic_kN


def unchecked(case, standard):
    return {each.check: each.reason for each in assess(case, standards=[standard]).omissions}


@pytest.mark.parametrize(("stagger", "lost"), [(30, 44 - 900 / 280), (90, 22)])
def test_staggered_holes_take_the_worst_chain(stagger, lost):
    case = joint(along=2, p1=180, stagger=stagger)
    assert characteristic(case, PREN, "net-section") == pytest.approx((150 - lost) * 12 * 0.52)


def test_a_diamond_tears_where_it_is_weakest_for_the_load_that_is_left():
    diamond = [[40, 40], [40, 100], [40, 160], [140, 70], [140, 130], [240, 100]]
    net = checks(placed(diamond, 200))[PREN, "net-section"]
    assert net.characteristic_kN == pytest.approx(178 * 5.2)  # the next is 156 * 6 / 5
    assert net.path_mm == (((240, 0), (240, -100)), ((240, 0), (240, 100)))


def test_a_taper_can_fail_at_its_first_row():
    outline = [
        [0, -25],
        [100, -30],
        [200, -150],
        [400, -150],
        [400, 150],
        [200, 150],
        [100, 30],
        [0, 25],
    ]
    found = checks(placed([[100, 0], [250, 0]], outline=outline))
    assert found[PREN, "net-section"].characteristic_kN == pytest.approx(2 * 38 * 5.2)
    assert found[PREN, "gross-section"].characteristic_kN == pytest.approx(2 * 60 * 3.8)


def test_a_neck_and_a_notch_are_found():
    notched = [[0, 0], [90, 0], [100, 45], [110, 0], [300, 0], [300, 200], [0, 200]]
    found = checks(placed([[70, 100]], outline=notched))
    assert found[PREN, "gross-section"].characteristic_kN == pytest.approx(155 * 3.8)
    to_the_notch = 155 - 22 + 30**2 / (4 * 55)
    assert found[PREN, "net-section"].characteristic_kN == pytest.approx(to_the_notch * 5.2)


def test_a_fork_has_no_section_figures():
    fork = [[0, 0], [300, 0], [300, 200], [0, 200], [0, 120], [150, 120], [150, 80], [0, 80]]
    missing = unchecked(placed([[50, 40], [50, 160]], outline=fork), EN)
    assert missing.keys() >= {"net-section", "gross-section", "block-tearing"}


def test_a_block_with_staggered_ends():
    case = joint(along=2, p1=80, stagger=40, plate_width=400)
    tension, shear = 70 - 22 + 40**2 / 280, 120 + 160 - 3 * 22
    expected = 12 * (0.52 * tension + 0.38 * shear / math.sqrt(3))
    assert characteristic(case, EN, "block-tearing") == pytest.approx(expected)


def test_a_block_steps_where_a_slant_would_be_longer():
    case = placed([[40, 170], [240, 230]], 400)
    expected = 10 * (0.52 * (60 - 11) + 0.38 * (480 - 11 - 22) / math.sqrt(3))
    assert characteristic(case, EN, "block-tearing") == pytest.approx(expected)


def test_each_bolt_bears_by_its_own_distances():
    bolts = checks(joint(along=3, p1=[55, 90], across=1, p2=None))[EN, "bearing"].per_bolt_kN
    assert bolts == pytest.approx([312 * alpha for alpha in (40 / 66, 55 / 66 - 0.25, 1)])


def test_covers_of_their_own_width():
    found = checks(joint(covers_width=124, covers_thickness=6))
    assert found[EN, "net-section"].part == found[EN, "bearing"].part == "covers"
    assert found[EN, "net-section"].characteristic_kN == pytest.approx(0.9 * 80 * 12 * 0.52)
    k1 = 2.8 * 27 / 22 - 1.7
    assert found[EN, "bearing"].characteristic_kN == pytest.approx(2 * k1 * 40 / 66 * 124.8)


def test_spacing_of_staggered_lines_and_to_a_slanted_edge():
    def broken(case):
        return {
            e.dimension for e in spacing_limits(case, standards=[EN]) if not (e.met or e.advisory)
        }

    assert broken(joint(along=2, p1=100, p2=40, stagger=50)) == set()
    assert broken(joint(along=2, p1=100, p2=40, stagger=25)) == {"L between staggered holes"}
    clipped = [[0, 45], [45, 0], [300, 0], [300, 150], [0, 150]]
    assert broken(placed([[40, 40]], outline=clipped)) == {"e to a slanted edge"}


def test_whitmore_section():
    found = checks(joint(along=3, p1=70, plate_width=600))[AISC, "whitmore-section"]
    width = 70 + 2 * 140 * math.tan(math.radians(30))
    plate = {each.name: each.design_kN for each in found.details if each.part == "plate"}
    expected = {"yield": 0.9 * width * 12 * 0.38, "rupture": 0.75 * (width - 48) * 12 * 0.52}
    assert plate == pytest.approx(expected)
    assert (AISC, "whitmore-section") not in checks(BASE)


def angle(along, p1=None, leg=80):
    single = {"across": 1, "p2": None, "along": along, "p1": p1, "e2": 35, "covers_width": 300}
    return joint(plate_section="angle", plate_width=80, plate_leg=leg, plate_thickness=8, **single)


@pytest.mark.parametrize(
    ("along", "p1", "leg", "area"),
    [
        (1, None, 80, 2 * 24 * 8),
        (2, 55, 80, 0.4 * 130 * 8),
        (2, 82.5, 60, 0.55 * 110 * 8),
        (3, 50, 80, 0.5 * 130 * 8),
        (4, 120, 120, 0.7 * 130 * 8),  # bolted through its smaller leg
    ],
)
def test_angles_under_the_eurocode(along, p1, leg, area):
    found = checks(angle(along, p1, leg))
    assert found[EN, "net-section"].characteristic_kN == pytest.approx(area * 0.52)
    assert "3.10.3" in found[EN, "net-section"].clause
    assert found[EN, "gross-section"].characteristic_kN == pytest.approx((72 + leg) * 8 * 0.38)
    paths = {d.name for d in found[EN, "block-tearing"].details if d.part == "plate"}
    assert paths == {"to the near edge, 1 shear plane"}  # never through the heel


@pytest.mark.parametrize(
    ("along", "p1", "lag"), [(4, 3, 1 - 1.1833 / 9), (4, 1.9, 0.8), (2, 2, 4 / 7.5)]
)
def test_shear_lag_of_a_4_by_4_by_half_inch_angle(along, p1, lag):
    """Its area is 3.75 square inches, and its centroid 1.18 in from the back of a leg."""
    plate = {"section": "angle", "width": 4, "thickness": 0.5, "material": "A36"}
    bolts = {"diameter": 0.75, "along": along, "p1": p1, "e1": 1.5, "e2": 1.5}
    case = case_from_mapping({"units": "in", "plate": plate, "bolts": bolts})
    net = characteristic(case, AISC, "net-section") / KIP
    assert net == pytest.approx(lag * (3.75 - 0.875 * 0.5) * 58, rel=1e-4)


def test_what_has_no_rule_for_an_angle():
    two_lines = joint(plate_section="angle", plate_width=160, e2=35, p2=60)
    assert "more than one line" in unchecked(two_lines, EN)["net-section"]
    assert unchecked(two_lines, AISC) == {}
    assert "net-section" in unchecked(angle(2, 60), PREN)
    assert "buckling" in unchecked(angle(2, 60).replace({"analysis.loading": "compression"}), AISC)


def screwed(head, back):
    plate = {"width": 50, "thickness": head, "material": {"fy": 300, "fu": 450}}
    screws = {"type": "screw", "diameter": 5.5, "e1": 15, "along": 2, "p1": 60}
    return case_from_mapping({"plate": plate, "bolts": screws, "covers": {"thickness": back}})


def test_screws():
    found = assess(screwed(1, 3))
    values = {(c.standard, c.check): c.characteristic_kN for c in found.checks}
    expected = {"bearing": 2 * 2.1 * 5.5 * 0.45, "net-section": 44.5 * 0.45, "gross-section": 15}
    assert values == pytest.approx({("EN1993-1-3", k): v for k, v in expected.items()})
    assert "at least 6.237 kN" in found.omissions[0].reason
    assert "e1 = 15 mm, to be at least 3 d = 16.5 mm" in found.checks[0].flags
    thin = characteristic(screwed(0.8, 3), "EN1993-1-3", "bearing")
    assert thin == pytest.approx(2 * 3.2 * math.sqrt(0.8 / 5.5) * 5.5 * 0.8 * 0.45)
    assert "thicker sheet" in unchecked(screwed(2, 1), "EN1993-1-3")["bearing"]
    assert "screws" in unchecked(screwed(1, 3), AISC)["the joint"]


def column(count, eccentricity, angle=0):
    line = {"across": count, "p2": 76.2, "plate_width": 76.2 * (count + 1), "plate_thickness": 40}
    return joint(e1=80, load_angle=90 - angle, load_eccentricity=eccentricity, **line)


def test_the_instantaneous_centre_against_aiscs_table():
    """Six bolts in a line at 3 in, and a load along it 6 in away: C = 3.55."""
    found = checks(column(6, 152.4), standards=[AISC])
    one = found[AISC, "bolt-shear"].per_bolt_kN[0]
    assert found[AISC, "bolt-group"].characteristic_kN / one == pytest.approx(3.55, abs=0.006)
    elastic = 1 / math.hypot(1 / 6, 6 * 7.5 / 157.5)
    assert found[AISC, "bolt-group-elastic"].characteristic_kN / one == pytest.approx(elastic)
    long = FV * (1 - (381 - 300) / 4000)
    assert characteristic(column(6, 152.4), EN, "bolt-group") == pytest.approx(elastic * long, 1e-4)


def test_the_instantaneous_centre_tends_to_a_pure_turn():
    found = checks(column(4, 50_000), standards=[AISC])[AISC, "bolt-shear"]
    moment = sum(2 * r * (1 - math.exp(-3.4 * r / 114.3)) ** 0.55 for r in (38.1, 114.3))
    assert found.characteristic_kN / found.per_bolt_kN[0] * 50_000 == pytest.approx(moment, 1e-3)


def test_an_eccentric_group_slips_by_its_most_loaded_bolt():
    case = joint(preload=172, load_eccentricity=35)  # one bolt takes all
    assert characteristic(case, EN, "slip") == pytest.approx(2 * 0.25 * 0.7 * 244.8, rel=1e-4)


def test_an_inclined_bolt_bears_on_end_and_edge_together():
    case = joint(across=1, p2=None, e2=50, load_angle=30)
    along, across = 312 * 40 / 66, 312 * 50 / 66
    expected = 1 / math.hypot(math.sqrt(0.75) / along, 0.5 / across)
    assert characteristic(case, EN, "bearing") == pytest.approx(expected)
    clear = 40 / math.sqrt(0.75) - 11
    assert characteristic(case, AISC, "bearing") == pytest.approx(1.2 * clear * 12 * 0.52)


def test_sections_under_shear_and_moment():
    sheared = checks(joint(load_angle=90))
    assert sheared[EN, "gross-section"].characteristic_kN == pytest.approx(684 / math.sqrt(3))
    sideways = 12 * (0.5 * 0.52 * 29 + 0.38 * (110 - 33) / math.sqrt(3))
    assert sheared[EN, "block-tearing-eccentric"].characteristic_kN == pytest.approx(sideways)
    assert not sheared[EN, "block-tearing-eccentric"].informative
    bent = checks(joint(load_eccentricity=50))
    assert bent[EN, "gross-section"].characteristic_kN == pytest.approx(684 / (1 + 6 * 50 / 150))
    modulus = (150**3 / 12 - 2 * (22**3 / 12 + 22 * 35**2)) / 75
    net = 12 * 0.52 / (1 / 106 + 50 / modulus)
    assert bent[PREN, "net-section"].characteristic_kN == pytest.approx(net)


def test_in_compression_nothing_tears():
    found = checks(joint(analysis_loading="compression"), standards=[EN, AISC])
    assert not {name for _, name in found} & {"net-section", "block-tearing"}
    assert found[EN, "bearing"].characteristic_kN == pytest.approx(2 * 312)
    assert found[AISC, "bearing"].characteristic_kN == pytest.approx(2 * 2.4 * 124.8)
    loose = checks(joint(analysis_loading="compression", hole=24))[EN, "net-section"]
    assert loose.characteristic_kN == pytest.approx(102 * 12 * 0.38)
    assert (
        "single lap"
        in unchecked(joint(analysis_loading="compression", covers_count=1), EN)["buckling"]
    )


def strut(slenderness):
    return joint(
        analysis_loading="compression", plate_length=slenderness * 12 / math.sqrt(12) / 1.2
    )


@pytest.mark.parametrize(("relative", "chi"), [(0.5, 0.8430), (1, 0.5399), (2, 0.1962)])
def test_buckling_follows_curve_c(relative, chi):
    case = strut(relative * math.pi * math.sqrt(210_000 / 380))
    assert characteristic(case, EN, "buckling") == pytest.approx(chi * 684, rel=3e-4)


@pytest.mark.parametrize(
    ("slenderness", "stress"),
    [(24, 380), (72.064, 0.658 * 380), (200, 0.877 * math.pi**2 * 199_948 / 200**2)],
)
def test_buckling_under_aisc(slenderness, stress):
    """With its own E of 29,000 ksi, Euler's stress is fy at the second slenderness."""
    assert characteristic(strut(slenderness), AISC, "buckling") == pytest.approx(1.8 * stress, 1e-4)


def test_thin_covers_buckle_each_on_its_own():
    found = checks(joint(analysis_loading="compression", covers_thickness=7))[EN, "buckling"]
    assert found.part == "covers"
