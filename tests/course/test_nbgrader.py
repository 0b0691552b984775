"""Take a set through nbgrader itself, from release to grades."""

import os
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from nbgrader.api import Gradebook

from epiecon.cli import main

SEED = "918273645546372819"
STUB = "# YOUR CODE HERE\nraise NotImplementedError()"


def nbgrader(course, *arguments):
    # The kernel must be this Python, and no configuration of the user's may apply.
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    homes = dict.fromkeys(["JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR"], str(course.parent))
    done = subprocess.run(
        [sys.executable, "-m", "nbgrader", *arguments],
        cwd=course,
        env=os.environ | homes | {"PATH": path},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr


def submit(course, student, notebook, sources):
    notebook = nbformat.read(course / notebook, 4)
    for cell in notebook.cells:
        cell.source = sources.get(cell.id, cell.source)
    folder = course / "submitted" / student / "ps1"
    folder.mkdir(parents=True)
    nbformat.write(notebook, folder / "ps1.ipynb")


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    course = tmp_path_factory.mktemp("nbgrader") / "course"
    main(["assign", "--chapters", "2,3,17", "--out", str(course), "--name", "ps1", "--seed", SEED])
    nbgrader(course, "generate_assignment", "ps1")
    key = nbformat.read(course / "source/ps1/ps1.ipynb", 4)
    right = {cell.id: cell.source for cell in key.cells if cell.id.endswith(("-answer", "-words"))}
    mixed = right | {
        "ch02b-answer": right["ch02b-answer"] + "\nvisitor_vigilance *= 1.02",
        "ch02d-answer": "temptation = 0",
        "ch02d-test": "",
        "ch03b-answer": right["ch03b-answer"] + "\nsurvey_threshold *= 1.001",
        "ch03c-answer": STUB,
        "ch03d-words": "YOUR ANSWER HERE",
        "ch17d-answer": "detrended_phi = float('nan')",
    }
    submit(course, "right", "release/ps1/ps1.ipynb", right)
    submit(course, "mixed", "student/ps1.ipynb", mixed)
    submit(course, "blank", "student/ps1.ipynb", {})
    nbgrader(course, "autograde", "ps1")
    return course


def grades(course, student):
    with Gradebook(f"sqlite:///{course / 'gradebook.db'}") as book:
        notebook = book.find_submission_notebook("ps1", "ps1", student)
        return {grade.name: grade.auto_score for grade in notebook.grades}


def test_the_release_is_the_students_notebook_and_has_no_seed(course):
    (released,) = [path for path in (course / "release").rglob("*") if path.is_file()]
    assert SEED not in released.read_text("utf-8")
    theirs, ours = (nbformat.read(path, 4) for path in (released, course / "student/ps1.ipynb"))
    assert [cell.source for cell in theirs.cells] == [cell.source for cell in ours.cells]


def test_right_numbers_get_full_marks_and_words_wait_for_a_reader(course):
    scores = grades(course, "right")
    assert len(scores) == 14
    assert scores == {name: 2 if name.endswith("-test") else None for name in scores}


def test_only_wrong_and_missing_answers_lose_marks(course):
    lost = ["ch02b-test", "ch02d-test", "ch03c-test", "ch03d-words", "ch17d-test"]
    assert grades(course, "mixed") == grades(course, "right") | dict.fromkeys(lost, 0)


def test_a_blank_notebook_gets_zero_and_needs_no_reader(course):
    assert list(grades(course, "blank").values()) == [0] * 14
