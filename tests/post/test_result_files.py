import csv
import json
from pathlib import PurePosixPath, PureWindowsPath

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from boltsplice.post.files import atomic_path, safe_name, write_atomic, write_csv, write_json


def test_a_failed_write_leaves_the_old_file_and_no_draft(tmp_path):
    path = tmp_path / "a.txt"
    write_atomic(path, "old")
    with pytest.raises(OSError) as caught, atomic_path(path) as draft:
        draft.write_text("half")
        raise OSError(28, "No space left on device")
    assert caught.value.filename == str(path)
    assert path.read_text() == "old"
    assert list(tmp_path.iterdir()) == [path]


def test_formulas_stay_text_and_numbers_stay_numbers(tmp_path):
    cells = ["=1+1", " @SUM(A1)", "\t-2+3", "+x", "<script>", 'a,"b"\n=c', -1.5, None]
    write_csv(tmp_path / "t.csv", ["=h", *"bcdefgh"], [cells])
    with (tmp_path / "t.csv").open(newline="") as file:
        header, row = csv.reader(file)
    assert header[0] == "'=h"
    assert row == ["'=1+1", "' @SUM(A1)", "'\t-2+3", "'+x", "<script>", 'a,"b"\n=c', "-1.5", ""]


def test_json_has_no_nan(tmp_path):
    write_json(tmp_path / "a.json", {"a": (1.0, float("nan")), "b": {"c": float("inf")}})
    assert json.loads((tmp_path / "a.json").read_text()) == {"a": [1.0, None], "b": {"c": None}}


@pytest.mark.parametrize(
    ("name", "safe"),
    [("../x", "x"), ("<script>", "script"), ("=1+1", "1_1"), ("..", "case"), ("CON", "case-CON")]
    + [("L14_2s_t10-20", "L14_2s_t10-20"), ("Može 1.5", "Može_1.5")],
)
def test_safe_names(name, safe):
    assert safe_name(name) == safe


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.text(max_size=300))
def test_any_name_is_one_visible_folder(name):
    safe = safe_name(name)
    assert PurePosixPath(safe).parts == PureWindowsPath(safe).parts == (safe,)
    assert safe[0] not in ".-" and len(safe.encode()) < 255
