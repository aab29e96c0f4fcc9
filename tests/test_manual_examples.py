"""What the manual says of the examples is what they give."""

from functools import cache

import pytest

from cadesk import Results
from cadesk.analyses.pipeline import resample, solve_fully, with_resampled
from cadesk.analyses.registry import method_of
from cadesk.base.changes import changed_by_name
from cadesk.bundled import DOCS
from tests.support import example

MEADOW = "Meadow survey (synthetic)"
STAFF = "Staff survey (synthetic)"


@cache
def results(title, name="", **settings):
    project = example(title)
    analysis = next(one for one in project.analyses if name in ("", one.name))
    spec = changed_by_name(analysis.spec, settings)
    context = project.context(analysis)
    result = solve_fully(spec, context)
    result = with_resampled(result, spec, resample(spec, context, result))
    return Results(result, method_of(spec).sheets(result), [])


def percent(found, axes=1):
    return sum(found.to_dict()["percent"][:axes])


def says(page, *phrases):
    text = " ".join((DOCS / f"{page}.md").read_text(encoding="utf-8").split())
    assert [phrase for phrase in phrases if phrase not in text] == []


def test_the_five_ideas():
    seats = results("Parliament seats")
    germany = seats.table("Row profiles").loc["Germany"]
    mass = seats.rows["Mass"]
    says(
        "ideas",
        "Germany's is {:.0%}, {:.0%} and {:.0%}".format(*germany),
        f"{mass['Germany']:.0%} for Germany, and {mass['Luxembourg']:.0%} for Luxembourg",
        f"Here it is {seats.to_dict()['total_inertia']:.3f}",
        f"axis 1 holds {percent(seats):.1f}%",
    )


def test_breakfast():
    breakfast = results("Breakfast")
    quality = breakfast.columns["Quality"]
    says("ideas", f"{quality['Bacon and eggs']:.0%} of what", f"only {quality['Porridge']:.0%} for Porridge")
    residuals = breakfast.table("Raw residuals")
    assert residuals.loc["For weekends", "Bacon and eggs"] > 0 > residuals.loc["For weekends", "Cereals"]
    assert breakfast.table("Column distances")["Yoghurt"].drop("Yoghurt").idxmin() == "Fresh fruit"
    assert residuals.loc["Tasty", "Porridge"] < 0
    says(
        "ca",
        f"Axis 1 holds {percent(breakfast):.1f}%",
        f"adds {percent(breakfast, 2) - percent(breakfast):.1f}%",
        f"makes {breakfast.columns.loc['Bacon and eggs', 'Contribution 1']:.0%} of axis 1",
    )
    says(
        "more-views",
        f"{percent(breakfast, 2):.0f}% of the inertia and this view {percent(breakfast, 3):.0f}%",
    )


def test_mental_health():
    tied = results("Mental health", "Ties and even spacing")
    lost = next(test for test in tied.to_dict()["tests"] if test["name"] == "Departure from all constraints")
    kept = f"keeps {percent(tied):.1f}%"
    says("tutorial", f"holds {percent(results('Mental health')):.1f}%", kept, f"p = {lost['p_value']:.2f}")
    scores = results("Mental health", "Columns evenly spaced").columns["Standard 1"]
    says("constraints", kept, f"each step in status is {abs(scores['B'] - scores['A']):.2f}")


def test_age_at_marriage():
    marriage = results("Age at marriage")
    statistics = marriage.to_dict()["statistics"]
    says("incomplete", f"χ² is {statistics['chi_square']:.1f} on {statistics['df']:.0f} degrees")
    assert marriage.columns["Standard 1"].idxmax() == "Married at 20 or under"


def test_the_brand_tracker():
    tracker = results("Brand tracker (synthetic)")
    cheap = tracker.table("Row profiles")["Cheap"]
    says("surveys", f"Cheap is {cheap['Alder']:.0%} of its mentions, against {cheap['Rowan']:.0%}")
    rows = tracker.table("Row changes")
    says("change", f"only {rows.loc['Rowan', '% on the axes kept']:.0f}% of its change")
    sides = (rows, tracker.table("Column changes"))
    moved = {name for side in sides for name in side.index[side["p, for all points"] <= 0.05]}
    assert moved == {"Birch", "Green", "Rowan", "Stylish"}


def test_the_meadow():
    canonical = results(MEADOW, "Selected covariates")
    fields = canonical.to_dict()
    effects = canonical.table("Covariate effects")
    assert set(effects.index) == {"Moisture", "Management", "pH"}
    says(
        "sites",
        f"Axis 1 is {results(MEADOW, 'Detrended').to_dict()['axis_lengths'][0]:.1f} SD long",
        f"explain {sum(fields['percent']):.1f}% of the inertia",
        f"figure, {fields['statistics']['adjusted_r2']:.1%}",
        "explains {:.1f}% alone, but {:.1f}% beside".format(*effects.loc["Management"]),
    )
    fields = results(MEADOW, "Redundancy analysis").to_dict()
    says(
        "rda", f"explain {sum(fields['percent']):.1f}%", f"{fields['statistics']['adjusted_r2']:.1%} adjusted"
    )


def test_answers_and_babies():
    answers = results(STAFF, "Map of answers")
    says("mca", f"Axis 1 holds {percent(answers):.1f}%")
    babies = [one.name for one in example("Shirley’s babies").analyses]
    inertias = [results("Shirley’s babies", name).to_dict()["eigenvalues"][0] for name in babies]
    says("mca", *map(str.format, ("inertia {:.3f}", "month it has {:.3f}", "weeks it has {:.3f}"), inertias))


def test_teeth():
    teeth = results("Teeth (synthetic)")
    table = teeth.table("Scoring table")
    points = [table.loc[tooth, stage] for tooth, stage in zip(table.index, "DGEE", strict=True)]
    added = " + ".join(f"{one:.1f}" for one in points)
    says("scaling", f"{added}, or {sum(points):.0f}", f"agree on {teeth.to_dict()['eigenvalues'][0]:.1%}")


def test_the_staff_ratings():
    plain = results(STAFF, "Plain scores")
    alpha = plain.table("Reliability")["Alpha"]
    says(
        "pca",
        f"two axes hold {percent(plain, 2):.1f}%",
        f"has {plain.table('Sorted loadings').loc['Trusts the team', 'Rotated axis 1']:.2f} on the first",
        f"support items have {alpha['Rotated axis 1: Whole scale']:.2f}",
        f"strain items {alpha['Rotated axis 2: Whole scale']:.2f}",
    )
    assert any("suggests keeping 2 axes" in sentence for sentence in plain.summary)
    ordinal = results(STAFF, "Ordinal ratings")
    says("levels", f"hold {percent(ordinal, 2):.1f}% of the variance, against {percent(plain, 2):.1f}%")
    thanked = ordinal.table("Category scores")["Score"].filter(like="Is thanked").to_numpy()
    assert thanked[:3] == pytest.approx(thanked[0])
    shares = results(STAFF, "In three sets").table("Sets")["% of axis 1"]
    says("sets", "{:.0f}%, {:.0f}% and {:.0f}% of axis 1".format(*shares))


def test_work_values():
    west = results("Work values", "West")
    says("pca", f"of {west.to_dict()['statistics']['congruence']:.3f}, where")


def test_least_stress():
    fitted = results("Breakfast", "Least stress")
    statistics = fitted.to_dict()["statistics"]
    says(
        "mds",
        f"falls from {statistics['start_stress']:.3f}",
        f"to {statistics['stress']:.4f}",
        f"fits worst: “{fitted.rows['% of stress'].idxmax()}”",
        f"which is {statistics['stress_1']:.3f}",
    )


def test_magazines():
    tests = results("Magazines", permutations=999).to_dict()["resampled_tests"]
    p = {test["name"]: test["p_value"] for test in tests}
    says(
        "inference",
        *(f"**{name}** has p = {p[name]:.3f}" for name in ("Any association", "More than 2 axes")),
    )


def test_crime():
    crime = results("Crime rates", cluster="columns", clusters=None)
    passage = "“Robbery” (9.2%, overall 3.5%)"
    says("reading", passage)
    assert any("“NY”" in sentence and passage in sentence for sentence in crime.summary)
