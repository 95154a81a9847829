"""A member splice's case file as people type or paste it."""

from pathlib import Path

import pytest

from boltsplice import InputError, load_case

SPLICE = Path(__file__).parents[1] / "fixtures" / "joints" / "beam-splice.toml"
TEXT = SPLICE.read_text(encoding="utf-8")


def loaded(folder, text):
    (folder / SPLICE.name).write_text(text, encoding="utf-8")
    return load_case(folder / SPLICE.name)


@pytest.mark.parametrize(
    "text",
    [f"```toml\n{TEXT}```\n", f"\n```\n{TEXT}```", TEXT.replace("-150", '"\u2212150"')],
    ids=["fenced", "bare fence", "typographic minus"],
)
def test_what_can_mean_one_thing_only_is_read(tmp_path, text):
    assert loaded(tmp_path, text) == load_case(SPLICE)


@pytest.mark.parametrize(
    ("right", "typed", "mend"),
    [
        ("-150", "\u2212150", "plain hyphen"),
        ("-150", "-150,5", "decimals with a point"),
        ("= 200", "= 1,200", "no thousands mark"),
        ("= 200", "= 1 200", "no thousands mark"),
        ("= 200", "= 200 kNm", "Leave out the unit"),
        ("= 200", '= "200 kNm"', "load.moment .* Leave out the unit"),
        ("gap = 10", "gap = 10 mm", "in quotes"),
        ("gap = 10", "gap = 1 1/2", "in quotes"),
        ("[flange_splice]", "[flange splice]", "Join the words"),
        ("width = 180, ", "width = 180,\n", "on one line"),
        ("thickness = 12 }", "thickness = 12, }", "no comma after its last"),
        ("width = 180,", "width = 180;", "Write such a table as"),
        ("[load]", "```\n[load]", "Remove that line"),
    ],
)
def test_anything_else_is_refused_with_its_mend(tmp_path, right, typed, mend):
    with pytest.raises(InputError, match=mend):
        loaded(tmp_path, TEXT.replace(right, typed, 1))


def test_a_fence_leaves_the_lines_their_numbers(tmp_path):
    with pytest.raises(InputError, match="at line 7,.* gap = ten"):
        loaded(tmp_path, f"```toml\n{TEXT.replace('gap = 10', 'gap = ten')}```")
