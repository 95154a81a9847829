"""The form comes from the schema, and an edit changes one line of the file and no other."""

import tomllib
from pathlib import Path

import pytest

import boltsplice
from boltsplice.cases import case_fields
from boltsplice.cases.inputs.toml_tables import TomlTable
from boltsplice.cases.inputs.values import Force
from boltsplice.cases.schema import CaseTable
from boltsplice.cases.template import as_given
from boltsplice.workbench.checks import checked, standards_of
from boltsplice.workbench.editing import with_added, with_typed, without
from boltsplice.workbench.form import form_of, mark_faults
from boltsplice.workbench.keys import key_at, keys_of

EXAMPLES = sorted((Path(__file__).parents[2] / "examples").glob("*.toml"))
LAP = """\
# A remark.
[Plate]
Width = 150  # across
thickness = "1/2"
material = { fy = 380, fu = 520 }

[bolts]
diameter = "M20"
e1 = 40
"""


def case_of(text):
    return boltsplice.case_from_mapping(tomllib.loads(text))


def items_of(text, edited=""):
    """Every field and section by its id, with its faults."""
    case, fault = None, ""
    try:
        case = case_of(text)
    except boltsplice.InputError as error:
        fault = str(error)
    form = form_of(tomllib.loads(text), case)
    mark_faults(form, fault, edited)
    found = [form]
    for item in found:
        found += item.get("items", [])
    return {item["id"]: item for item in found}


def faults_of(text, edited=""):
    return {name: item["fault"] for name, item in items_of(text, edited).items() if item["fault"]}


def test_every_key_of_a_joint_has_its_help():
    assert [name for name in case_fields() if not key_at(name.split(".")).help] == []
    assert all(key.help for key in keys_of(CaseTable).values())


def test_a_new_table_needs_no_code_of_its_own():
    class WeldTable(TomlTable):
        throat_force: Force = 5.0

    [key] = keys_of(WeldTable).values()
    assert (key.label, key.quantity.customary, key.default) == ("Throat force", "kip", 5.0)


def test_fields_show_their_unit_and_the_default_in_it():
    metric = items_of(LAP)
    assert (metric["plate.width"]["text"], metric["plate.width"]["unit"]) == ("150", "mm")
    assert (metric["bolts.hole"]["text"], metric["bolts.hole"]["default"]) == ("", "22")
    assert metric["plate.section"]["choices"] == ["flat", "angle", "double-angle"]
    inches = items_of((EXAMPLES[0].parent / "girder-splice.toml").read_text())
    assert (inches["load.moment"]["unit"], inches["load.shear"]["unit"]) == ("kip-in", "kip")
    assert inches["flange_splice.bolts.hole"]["default"] in ("0.8125", "0.9375")
    assert "plate" not in inches


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_typing_each_value_again_changes_nothing(path):
    text = path.read_text()
    given = [item for item in items_of(text).values() if item.get("text")]
    assert len(given) > 5
    for field in given:
        text = with_typed(text, field["place"], field["text"])
    assert text == path.read_text()


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_the_first_standard_reads_as_on_the_command_line(path):
    case = boltsplice.load_case(path)
    found, names = boltsplice.assess(case, units=case.units), standards_of(case, "")
    assert names == [each.standard for each in found.verdicts]
    shown = checked(case, names[0], "")
    assert shown["headline"] == found.headline
    assert set(found.findings) <= set(shown["findings"])


def test_an_edit_keeps_comments_and_spelling():
    assert with_typed(LAP, ["plate", "width"], "160") == LAP.replace("150", "160")
    assert with_typed(LAP, ["plate", "material", "fu"], "540") == LAP.replace("520", "540")
    assert with_typed(LAP, ["bolts", "e1"], " ") == LAP.replace("e1 = 40\n", "")


@pytest.mark.parametrize(
    ("place", "typed", "value"),
    [
        ("bolts.p1", "[60, 75.5]", [60, 75.5]),
        ("bolts.diameter", "3/4", "3/4"),
        ("bolts.grade", "10.9", "10.9"),
        ("bolts.grade", "{ fy = 940, fu = 1080 }", {"fy": 940, "fu": 1080}),
        ("bolts.washers", "true", True),
        ("bolts.e1", "2024-01-01", "2024-01-01"),
        ("covers.thickness", "8", 8),
        ("load.name", '007 "a" \\ # b', '007 "a" \\ # b'),
    ],
)
def test_what_is_typed_becomes_that_value(place, typed, value):
    table, key = place.split(".")
    assert tomllib.loads(with_typed(LAP, [table, key], typed))[table][key] == value


def test_tables_come_and_go():
    slotted = with_added(LAP, ["bolts", "slot"])
    assert set(faults_of(slotted)) == {"bolts.slot.length", "bolts.slot.direction"}
    slotted = with_typed(slotted, ["bolts", "slot", "length"], "30")
    slotted = with_typed(slotted, ["bolts", "slot", "direction"], "along")
    assert case_of(slotted).bolts.slot == (30, "along")
    assert without(slotted, ["bolts", "slot"]) == LAP
    shifted = with_added(with_added(LAP, ["bolts", "shifts"]), ["bolts", "shifts"])
    assert set(faults_of(shifted)) == {"bolts.shifts[1].bolt", "bolts.shifts[2].bolt"}
    named = with_typed(without(LAP, ["plate", "material"]), ["plate", "material"], "S355")
    own = with_typed(with_added(named, ["plate", "material"]), ["plate", "material", "fu"], "510")
    assert (case_of(own).plate.material.fy, case_of(own).plate.material.fu) == (355, 510)


def test_the_load_becomes_the_first_load_case():
    text = with_added(with_added(LAP + "[load]\nforce = 80\n", ["load_cases"]), ["load_cases"])
    text = with_typed(text, ["load_cases", 1, "force"], "95")
    assert [each.load.force for each in case_of(text).load_cases] == [80, 95]
    assert list(faults_of(with_typed(text, ["load_cases", 1, "force"], "-1"))) == [
        "load_cases[2].force"
    ]
    assert "load_cases" not in without(without(text, ["load_cases", 0]), ["load_cases", 0])


def test_a_fault_stands_at_its_field_in_the_products_words():
    assert faults_of(LAP.replace("150", '"1,5"')) == {
        "plate.width": "plate.width = '1,5' must be a number, with a point for decimals."
    }
    assert list(faults_of(LAP + "along = 2\n", "bolts.along")) in (["bolts.p1"], ["bolts.along"])
    assert list(faults_of(LAP + "colour = 2\n")) == ["bolts"]
    splice = (EXAMPLES[0].parent / "beam-splice.toml").read_text().replace("p2 = 90", "p2 = 30")
    assert list(faults_of(splice, "flange_splice.bolts.p2")) == ["flange_splice.bolts.p2"]


def test_every_specimen_opens_as_itself_and_drops_its_test_once_edited():
    for name, specimen in boltsplice.catalogue().items():
        opened = case_of(as_given(specimen))
        assert (opened, opened.model_is_open) == (specimen, specimen.model_is_open), name
    text = as_given(boltsplice.load_case("B111"))
    assert case_of(with_typed(text, ["bolts", "e1"], "50")).published is None
