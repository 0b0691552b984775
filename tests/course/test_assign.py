import re
from pathlib import Path

import nbformat
import pytest

from epiecon.cli import main

KEY, STUDENT = "source/problem-set/problem-set.ipynb", "student/problem-set.ipynb"


def assign(out, *flags, chapters="2,3"):
    return main(["assign", "--chapters", chapters, "--out", str(out), *flags])


def contents(folder):
    return {
        path.relative_to(folder).as_posix(): path.is_file() and path.read_text("utf-8")
        for path in folder.rglob("*")
    }


def test_the_seed_is_random_is_only_in_the_key_and_redraws_the_set(tmp_path, capsys):
    assert assign(tmp_path / "a") == assign(tmp_path / "b") == 0
    first = contents(tmp_path / "a")
    assert first[STUDENT] != contents(tmp_path / "b")[STUDENT]
    (seed,) = re.findall(r"--seed (\d+)", first[KEY])
    assert [name for name, text in first.items() if text and seed in text] == [KEY]
    assert seed not in capsys.readouterr().out
    assign(tmp_path / "c", "--seed", seed)
    assert contents(tmp_path / "c") == first


def test_the_students_notebook_has_every_question_and_no_answer(tmp_path):
    assign(tmp_path, "--seed", "1", chapters="1-21")
    key, student = (nbformat.read(tmp_path / path, 4) for path in (KEY, STUDENT))
    nbformat.validate(key)
    nbformat.validate(student)
    assert [cell.id for cell in student.cells] == [cell.id for cell in key.cells]
    text = (tmp_path / STUDENT).read_text("utf-8")
    answers = re.findall(r"_tolerance = (\S+),", (tmp_path / KEY).read_text("utf-8"))
    assert len(answers) >= 63
    assert not [answer for answer in answers if len(answer) > 6 and answer in text]
    assert not re.search("BEGIN|_expected|# Answer|--seed", text)
    written = {c.source for c in student.cells if c.metadata.get("nbgrader", {}).get("solution")}
    assert written == {"# YOUR CODE HERE\nraise NotImplementedError()", "YOUR ANSWER HERE"}


def test_chapters_keep_their_order_and_appear_once(tmp_path):
    assign(tmp_path, chapters="3, 1-3")
    assert re.findall(r"\(Chapter (\d+)\)", contents(tmp_path)[STUDENT]) == ["3", "1", "2"]


@pytest.mark.parametrize("existing", [KEY, STUDENT])
def test_nothing_is_overwritten_unasked(tmp_path, capsys, existing):
    (tmp_path / existing).parent.mkdir(parents=True)
    (tmp_path / existing).write_text("mine", "utf-8")
    before = contents(tmp_path)
    assert assign(tmp_path) == 2
    assert "--force" in capsys.readouterr().err
    assert contents(tmp_path) == before


def test_force_replaces_the_set_and_nothing_else(tmp_path):
    (tmp_path / "nbgrader_config.py").write_text("# mine", "utf-8")
    assert assign(tmp_path, "--seed", "1") == assign(tmp_path, "--name", "week-2") == 0
    before = contents(tmp_path)
    assert assign(tmp_path, "--seed", "2", "--force") == 0
    after = contents(tmp_path)
    assert {name for name in after if after[name] != before.get(name)} == {KEY, STUDENT}
    assert after["nbgrader_config.py"] == "# mine"


@pytest.mark.parametrize(
    ("chapters", "name", "cause"),
    [
        ("2,22", "set", "at most 21"),
        ("0", "set", "at least 1"),
        ("", "set", "--chapters"),
        ("two", "set", "--chapters"),
        ("7-3", "set", "rising"),
        ("1-99999999999", "set", "--chapters"),
        ("2", "../set", "name must"),
        ("2", "week 1", "name must"),
    ],
)
def test_a_bad_request_names_its_cause_and_writes_nothing(tmp_path, capsys, chapters, name, cause):
    assert assign(tmp_path / "course", "--name", name, chapters=chapters) == 2
    assert cause in capsys.readouterr().err
    assert not contents(tmp_path)


def test_a_file_in_a_folders_place_is_refused(tmp_path, capsys):
    (tmp_path / "student").write_text("mine", "utf-8")
    assert assign(tmp_path, "--force") == 2
    assert "is a file" in capsys.readouterr().err
    assert contents(tmp_path) == {"student": "mine"}


@pytest.mark.parametrize("replacing", [False, True])
def test_a_full_disk_leaves_the_folder_as_it_was(tmp_path, monkeypatch, replacing):
    if replacing:
        assign(tmp_path / "course")
    before, write = contents(tmp_path), Path.write_text

    def fill_up(path, text, encoding):
        write(path, text[:100], encoding)
        if path.parent.name == "student":
            raise OSError("No space left on device")

    monkeypatch.setattr(Path, "write_text", fill_up)
    assert assign(tmp_path / "course", "--force") == 2
    assert contents(tmp_path) == before
