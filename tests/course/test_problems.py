import math
import re

import pytest

from epiecon.course.notebook import notebooks
from epiecon.course.problem import Ask, Discuss, between, problem
from epiecon.course.problems import PROBLEMS

CHAPTERS = range(1, 22)


def run(cells, names=None):
    names = {} if names is None else names
    for cell in cells:
        if cell.cell_type == "code":
            exec(cell.source, names)
    return names


def test_every_chapter_has_a_problem():
    assert sorted(PROBLEMS) == list(CHAPTERS)


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_draws_are_well_posed_and_change_the_answers(chapter):
    """The solutions' own assertions check their premises, and what the model answers say."""
    chosen = PROBLEMS[chapter]
    draws = [chosen.work(chosen.draw(seed))[0] for seed in range(8)]
    assert len(draws[0]) >= 3
    for versions in zip(*draws, strict=True):
        asks = [part.ask for part in versions]
        assert all(math.isfinite(ask.value) and ask.tolerance > 0 for ask in asks)
        values = [ask.value for ask in asks]
        assert max(values) - min(values) > 4 * min(ask.tolerance for ask in asks), versions[0].name


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_the_key_runs_alone_and_its_tests_hold_the_stated_tolerance(chapter):
    chosen = PROBLEMS[chapter]
    key, _ = notebooks([chosen], 5, "set")
    names = run(key.cells)
    tests = [cell for cell in key.cells if cell.id.endswith("-test")]
    for part, test in zip(chosen.work(chosen.draw(5))[0], tests, strict=True):
        right, tolerance = names[part.name], part.ask.tolerance
        for sign in (-1, 1):
            run([test], {part.name: right + sign * 0.99 * tolerance})
            with pytest.raises(AssertionError):
                run([test], {part.name: right + sign * 1.01 * tolerance})
        with pytest.raises(AssertionError):
            run([test], {part.name: math.nan})


def test_no_answer_shares_its_name_with_another_or_with_a_given():
    """Otherwise a part left blank would be graded on some other value."""
    key, _ = notebooks(list(PROBLEMS.values()), 0, "set")
    asked = re.findall(r"Store it as `(\w+)`", "\n".join(cell.source for cell in key.cells))
    assert len(set(asked)) == len(asked) >= 3 * len(CHAPTERS)
    assert not set(asked) & {name for each in PROBLEMS.values() for name in each.givens}


def test_a_draw_does_not_depend_on_the_other_chapters():
    alone, _ = notebooks([PROBLEMS[3]], 7, "set")
    among, _ = notebooks([PROBLEMS[2], PROBLEMS[3]], 7, "set")
    given = [[c.source for c in key.cells if c.id == "ch03-given"] for key in (alone, among)]
    assert given[0] == given[1] != []


def test_a_solution_is_cut_at_each_question_and_keeps_its_comments():
    @problem(1, "Squares", side=between(2, 3, 1, "a length"))
    def squares(side):
        """A square."""
        # Length times width.
        area = side**2
        yield Ask(
            area,
            "Find its area.",
        )

        volume = area * side
        yield Ask(volume, "Find its cube's volume.")
        yield Discuss("Why?", "Because.")

    parts, _ = squares.work({"side": 3})
    assert [(part.name, part.ask.value, part.solution) for part in parts] == [
        ("area", 9, "# Length times width.\narea = side**2"),
        ("volume", 27, "volume = area * side"),
    ]
