"""What `plot()` draws for a model's course and for the forecast contest."""

from epiecon.explore import Axis, Explorable, Panel, chart
from epiecon.explore.quick import curves, epidemic_panels
from epiecon.synthesis.contest import Contest
from epiecon.synthesis.course import Course


def plot(result: Course | Contest, *, log: bool = False) -> Explorable:
    return _course(result, log) if isinstance(result, Course) else _contest(result, log)


def _course(course: Course, log: bool) -> Explorable:
    path = {name: column.to_numpy() for name, column in course.to_frame().reset_index().items()}
    return chart(
        *epidemic_panels(path, ("infected", "susceptible"), None, log),
        alt=f"Prevalence peaks at {course.peak_prevalence:.1%} on day {course.peak_time:,.0f}, "
        f"and {course.final_size:.1%} are infected before the vaccine.",
    )


def _contest(contest: Contest, log: bool) -> Explorable:
    scores = contest.scores()
    panel = Panel(
        Axis("Days ahead", ticks={days: str(days) for days in scores.columns}),
        Axis("Mean absolute log error", log=log),
        *curves(scores.columns, dict(scores.iterrows()), log=log),
    )
    best = scores.iloc[:, -1].idxmin()
    return chart(panel, alt=f"Each forecaster's mean miss. Furthest ahead, {best} misses least.")
