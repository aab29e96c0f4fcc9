"""Each form of survey file gives the table that pandas counts."""

import numpy as np
import pandas as pd
import pytest

import cadesk
from cadesk.analyses.inputs.respondents import entries
from cadesk.analyses.proposals import Holds, proposals
from cadesk.figures.description import Segments
from cadesk.figures.maps.map import map_figure
from cadesk.figures.view import View
from cadesk.project.file import load_project, save_project
from cadesk.project.fixes import with_fix
from cadesk.project.project import Project
from cadesk.results.parts.cells import Cells
from cadesk.tables.editing import edits, variables
from tests.support import ca, frame, notes_of, project_of, run, solved, solved_fully, table, tie
from tests.trackers import ATTRIBUTES, BRANDS, IMAGE, grid_cross, grid_form, long_cross, long_form, ticks

ANSWERS = ticks(np.random.default_rng(0), IMAGE / 100, 60)
MENTIONS = pd.DataFrame(ANSWERS.sum(axis=0), BRANDS, ATTRIBUTES)
LONG = long_form(ANSWERS, BRANDS, ATTRIBUTES)
GRID = grid_form(ANSWERS, BRANDS, ATTRIBUTES)
BY_BRAND = LONG.drop(columns="Respondent")


def counts(data, **cross):
    return cadesk.analyse(data, cross=cross).table("Counts")


def assert_same(found, expected):
    assert (sorted(found.index), sorted(found.columns)) == (sorted(expected.index), sorted(expected.columns))
    np.testing.assert_allclose(found.loc[expected.index, expected.columns], expected)


def mentioned(data=LONG):
    return [[name for name in ATTRIBUTES if row[name]] for _, row in data.iterrows()]


def in_words(yes, no, data=LONG):
    return data.assign(**{name: np.where(data[name], yes or name, no) for name in ATTRIBUTES})


def renamed_grid(pattern):
    return GRID.rename(columns=lambda name: pattern.format(*name.split(" - ")))


def brands_listed():
    lists = {
        name: [";".join(np.array(BRANDS)[one[:, at] > 0]) for one in ANSWERS]
        for at, name in enumerate(ATTRIBUTES)
    }
    return pd.DataFrame(lists).add_prefix("Which brands are… [").add_suffix("]")


FORMS = {
    "0 and 1": LONG,
    "yes and no": in_words("Yes", "No"),
    "true and false": in_words("TRUE", "FALSE"),
    "a cross or nothing": in_words("x", "", BY_BRAND),
    "the option's own text": in_words("", "", BY_BRAND).rename(
        columns=lambda name: f"Q3_{ATTRIBUTES.index(name)}" if name in ATTRIBUTES else name
    ),
    "the question in each name": LONG.rename(columns={name: f"Q5. Is it? - {name}" for name in ATTRIBUTES}),
    "commas in a cell": BY_BRAND[["Brand"]].assign(Image=[", ".join(one) for one in mentioned()]),
    "bars in a cell": LONG[["Respondent", "Brand"]].assign(Image=["|".join(one) for one in mentioned()]),
    "first, second and later mentions": LONG[["Respondent", "Brand"]].join(
        pd.DataFrame([dict(enumerate(one)) for one in mentioned()]).add_prefix("Mention ")
    ),
    "a row for each mention": LONG[["Respondent", "Brand"]]
    .assign(Image=mentioned())
    .explode("Image")
    .dropna(),
    "a grid": GRID,
    "a grid of words": GRID.replace({1: "Selected", 0: ""}),
    "a grid with underscores": renamed_grid("q7_{}_{}"),
    "a grid with brackets": renamed_grid("Image: {} [{}]"),
    "a grid that lists the brands": brands_listed(),
}


def opened(data):
    proposal = proposals(table(data.to_csv(index=False)))[0]
    return proposal, Project().add_analysed(proposal.table, proposal.spec)


def counts_in(project):
    result = solved(project)
    rows, columns = (list(points.categories.labels) for points in result.active)
    return pd.DataFrame(result.required(Cells).completed, rows, columns)


@pytest.mark.parametrize("form", FORMS)
def test_each_form_opens_as_its_table_of_mentions(form):
    proposal, project = opened(FORMS[form])
    assert proposal.kind == Holds.MENTIONS
    found = counts_in(project)
    assert_same(found if "Alder" in found.index else found.T, MENTIONS)
    if "Respondent" in FORMS[form] or "grid" in form:
        assert solved(project).statistic("respondents") == ANSWERS.any(axis=(1, 2)).sum()


def test_presences_of_species_and_yes_or_no_items_are_not_taken_for_mentions():
    random = np.random.default_rng(0)
    species = pd.DataFrame(
        random.integers(2, size=(30, 9)), columns=[f"Genus{n // 2}_kind{n}" for n in range(9)]
    )
    species.insert(0, "Site", [f"Site {n}" for n in range(30)])
    assert Holds.MENTIONS not in {one.kind for one in proposals(table(species.to_csv(index=False)))}
    kinds = [one.kind for one in proposals(table(in_words("Yes", "No", BY_BRAND).to_csv(index=False)))]
    assert kinds[0] == Holds.CASES
    assert Holds.MENTIONS in kinds


def test_a_dont_know_in_one_option_does_not_drop_it_from_the_table():
    data = in_words("Yes", "No")
    data.loc[data.index[data.Premium == "No"][:20], "Premium"] = "Don’t know"
    project = opened(data)[1]
    with pytest.raises(cadesk.InputError, match="“Don’t know” is not plainly a tick") as asked:
        solved(project)
    assert_same(counts_in(with_fix(project, asked.value.fixes[0])), MENTIONS)


def test_transposing_a_cross_transposes_its_table():
    for data in (LONG, GRID, brands_listed()):
        project = opened(data)[1]
        assert_same(counts_in(project.transposed(project.table)), counts_in(project).T)


def test_ticks_on_both_sides_count_who_ticked_both():
    first, second = ATTRIBUTES[:4], ATTRIBUTES[4:]
    found = counts(LONG, rows=first, rows_as="ticks", columns=second, columns_as="ticks")
    assert_same(found, LONG[first].T @ LONG[second])


def test_an_answer_given_twice_is_one_mention_and_one_with_a_comma_stays_whole():
    data = pd.DataFrame({"g": list("aaabbb"), "one": list("xyxzzy"), "two": list("xxyyzx")})
    assert counts(data, rows=["g"], columns=["one", "two"], columns_as="answers").to_numpy().tolist() == [
        [3, 2, 0],
        [1, 2, 2],
    ]
    lists = [
        "Tea, Milk, skimmed",
        "Milk, skimmed",
        "Juice (apple, pear), Tea",
        "Tea",
        "Milk, skimmed, Tea",
        "Tea",
    ]
    found = counts(data.assign(drinks=lists), rows=["g"], columns=["drinks"], columns_as="answers")
    assert found.sum().to_dict() == {"Juice (apple, pear)": 1, "Milk, skimmed": 3, "Tea": 5}


def test_a_list_of_codes_that_was_read_as_a_number_is_refused():
    text = "g;codes\n" + "a;1,2\nb;2\na;3\nb;1,3\n"
    project = project_of(text, cross={"rows": ["g"], "columns": ["codes"], "columns_as": "answers"})
    with pytest.raises(cadesk.InputError, match="was read as one number"):
        solved(project)


def test_ticks_that_are_not_plain_get_a_question_and_its_answer_counts_them():
    coded = in_words("2", "1")
    project = project_of(coded.to_csv(index=False), cross=long_cross(coded))
    with pytest.raises(cadesk.InputError, match="column “Cheap”: “2” is not plainly a tick") as asked:
        solved(project)
    fix = next(fix for fix in asked.value.fixes if fix.label == "“2” is a tick")
    assert_same(counts_in(with_fix(project, fix)), MENTIONS)
    typo = in_words("Yes", "No")
    typo.loc[7, "Green"] = "Yse"
    with pytest.raises(cadesk.InputError, match="column “Green”: “Yse”"):
        counts(typo, **long_cross(typo))


RATINGS = pd.DataFrame(np.random.default_rng(1).integers(1, 6, (90, 4)), columns=list("abcd")).assign(
    g=list("xyz") * 30, h=list("uv") * 45, w=np.random.default_rng(2).uniform(0.5, 2, 90)
)
ITEMS = list("abcd")


def test_the_top_two_boxes_can_be_the_ticks():
    found = counts(RATINGS, rows=["g"], columns=ITEMS, columns_as="ticks", ticked=[4, 5])
    assert_same(found, (RATINGS[ITEMS] >= 4).groupby(RATINGS.g).sum())


def test_stacking_puts_the_cross_tables_one_below_the_other():
    data = RATINGS.assign(h=RATINGS.h.mask(RATINGS.b == 1))
    blocks = [
        pd.crosstab(data[name], data.a.astype(str)).rename(lambda one, name=name: f"{name}={one}")
        for name in "gh"
    ]
    found = counts(data, rows=["g", "h"], rows_as="stacked", columns=["a"])
    assert_same(found.rename(columns=str), pd.concat(blocks))


def test_sums_and_averages_are_weighted_and_pass_over_gaps():
    data = RATINGS.assign(a=RATINGS.a.mask(RATINGS.b == 2))
    sums = data[ITEMS].mul(data.w, axis=0).groupby(data.g).sum()
    bases = data[ITEMS].notna().mul(data.w, axis=0).groupby(data.g).sum()
    assert_same(counts(data, rows=["g"], columns=ITEMS, columns_as="sums", weight="w"), sums)
    assert_same(counts(data, rows=["g"], columns=ITEMS, columns_as="means", weight="w"), sums / bases)


def doubled(above, below):
    return pd.concat([above.add_suffix(" +"), below.add_suffix(" −")], axis=1)


def test_doubling_gives_each_rating_both_ends_of_its_scale():
    items = RATINGS[ITEMS]
    assert_same(
        counts(RATINGS, rows_as="cases", columns=ITEMS, columns_as="doubled"), doubled(items - 1, 5 - items)
    )
    wider = counts(RATINGS, rows=["g"], columns=ITEMS, columns_as="doubled", scale=[0, 7])
    assert_same(wider, doubled(items, 7 - items).groupby(RATINGS.g).sum())
    gaps = RATINGS.assign(a=RATINGS.a.mask(RATINGS.b == 2))
    means = gaps.groupby("g")[ITEMS].mean()
    assert_same(
        counts(gaps, rows=["g"], columns=ITEMS, columns_as="doubled"), 30 * doubled(means - 1, 5 - means)
    )
    with pytest.raises(cadesk.InputError, match="“5” is outside the scale"):
        counts(RATINGS, rows=["g"], columns=ITEMS, columns_as="doubled", scale=[1, 4])


def test_the_map_joins_the_ends_of_each_doubled_rating_through_the_centre():
    cross = {"rows": ["g"], "columns": ITEMS, "columns_as": "doubled"}
    figure = map_figure(solved(project_of(RATINGS.to_csv(index=False), cross=cross)), View())
    (lines,) = (layer for layer in figure.layers if isinstance(layer, Segments))
    lengths = np.linalg.norm(lines.start, axis=1) * np.linalg.norm(lines.end, axis=1)
    np.testing.assert_allclose((lines.start * lines.end).sum(axis=1) / lengths, [-1] * 4)


def test_a_scale_in_words_is_scored_in_its_order():
    words = RATINGS.assign(**{name: np.array(["Low", "Medium", "High"])[RATINGS[name] % 3] for name in ITEMS})
    found = counts(words, rows=["g"], columns=ITEMS, columns_as="means")
    assert_same(found, (RATINGS[ITEMS] % 3 + 1).groupby(RATINGS.g).mean())


def test_the_doubled_magazines_give_virtually_the_same_groups_as_bockenholt_and_takane_say():
    plain = frame("magazines").iloc[:4, :8]
    data = plain.assign(Size=[91, 57, 150, 49])
    cross = {"rows_as": "cases", "columns": list(plain.columns), "columns_as": "doubled", "out_of": "Size"}
    assert_same(counts(data, **cross), doubled(plain, plain.rsub(data.Size, axis=0)))
    result = ca(data, cross=cross)
    assert (
        abs(
            np.corrcoef(
                np.array(result["rows"]["standard"])[:, 0], np.array(ca(plain)["rows"]["standard"])[:, 0]
            )[0, 1]
        )
        > 0.9
    )
    assert result["tests"] == []


def test_a_grid_without_the_column_for_some_cell_asks_about_it():
    data = GRID.drop(columns="Green - Larch")
    with pytest.raises(cadesk.InputError, match="For “Larch” and “Green”"):
        ca(data, cross=grid_cross(data))


@pytest.mark.parametrize(
    ("cross", "message"),
    [
        ({"rows": ["g"]}, "at least one variable on each side"),
        (
            {"rows": ["a"], "rows_as": "sums", "columns": ["b"], "columns_as": "means"},
            "Only one side can hold numbers",
        ),
        ({"rows_as": "name_ends", "columns": ITEMS, "columns_as": "sums"}, "do not make a grid"),
        ({"rows": ["g"], "columns": ["a", "h"], "columns_as": "sums"}, "column “h”: “u” is not a number"),
        ({"rows": ["g"], "columns": ["a", "g"], "columns_as": "sums"}, "uses “g” more than once"),
        (
            {"rows": ["g"], "columns": ITEMS, "columns_as": "ticks", "ticked": ["9"]},
            "“9”, which is in no column",
        ),
        ({"rows": ["g"], "columns": ITEMS, "columns_as": "doubled", "scale": [5, 1]}, "top of the scale"),
    ],
)
def test_a_faulty_cross_is_refused_with_its_cause(cross, message):
    with pytest.raises(cadesk.InputError, match=message):
        ca(RATINGS, cross=cross)


def test_too_many_answers_are_refused(monkeypatch):
    monkeypatch.setattr(entries, "MAX_ENTRIES", 100)
    with pytest.raises(cadesk.InputError, match="past the limit of 100"):
        counts(RATINGS, rows=["g", "h"], rows_as="stacked", columns=ITEMS, columns_as="stacked")


def test_a_range_filters_the_cases_of_any_analysis():
    kept = RATINGS[(RATINGS.w >= 0.8) & (RATINGS.w <= 1.7) & (RATINGS.h == "u")]
    rule = {"w": {"min": 0.8, "max": 1.7}, "h": ["u"]}
    found = run(RATINGS, "pca", variables=ITEMS, filter=rule)
    np.testing.assert_allclose(found["eigenvalues"], run(kept, "pca", variables=ITEMS)["eigenvalues"])
    assert "In “w”, the filter keeps only 0.8 to 1.7." in notes_of(found)
    assert_same(
        counts(RATINGS, rows=["g"], columns=ITEMS, columns_as="sums", filter=rule),
        kept.groupby("g")[ITEMS].sum(),
    )
    assert counts(RATINGS, rows=["g"], columns=["a"], filter=rule).sum().sum() == len(kept)
    with pytest.raises(cadesk.InputError, match="ends below where it starts"):
        run(RATINGS, "pca", variables=ITEMS, filter={"w": {"min": 2, "max": 1}})
    with pytest.raises(cadesk.InputError, match="cannot be filtered by a range"):
        run(RATINGS, "pca", variables=ITEMS, filter={"g": {"min": 2}})


def test_the_table_follows_edits_and_its_settings_survive_renaming_and_the_file(tmp_path):
    data = GRID.replace({1: "Agree", 0: "Not sure"}).assign(Age=np.arange(60), Wave=[1, 2] * 30)
    project = project_of(
        data.to_csv(index=False),
        cross=grid_cross(data, ticked=["Agree"], filter={"Age": {"max": 59}}),
        row_constraints=[tie("Alder", "Birch")],
        change={"by": "Wave", "groups": [2, 1]},
    )
    edited = edits.set_cells(project.table, {0: (np.arange(60), ["Agree"] * 60)})
    edited = edits.rename_columns(
        edited, {at: one.name.replace("Alder", "Elder") for at, one in enumerate(edited.columns)}
    )
    for column in edited.columns[:-2]:
        edited = variables.rename_category(edited, column.key, "Agree", "Yes, it is")
    edited = variables.rename_category(edited, edited.columns[-1].key, "2", "Autumn")
    save_project(project.with_table(edited), tmp_path / "tracker.cadesk")
    project = load_project(tmp_path / "tracker.cadesk")
    expected = MENTIONS.rename({"Alder": "Elder"})
    expected.iloc[0, 0] = 60
    assert_same(counts_in(project), expected)
    result = solved_fully(project)
    np.testing.assert_allclose(*result.active[0].standard[:2])
    assert "from “Autumn” to “Wave 1”" in " ".join(
        line for part in result.parts for line in part.summary(result)
    )


def answered(project, label):
    fix = next(fix for note in solved_fully(project).notes for fix in note.fixes if fix.label == label)
    return with_fix(project, fix)


def test_combinations_repeated_respondents_and_a_weight_each_get_a_question():
    data = LONG.assign(Weight=np.repeat([0.5, 1.5], 180))
    project = project_of(data.to_csv(index=False), cross={"rows": ["Brand"], "columns": ATTRIBUTES})
    project = answered(answered(project, "Count each answer"), "They are one person’s")
    assert_same(counts_in(project), MENTIONS)
    assert solved(project).statistic("respondents") == ANSWERS.any(axis=(1, 2)).sum()
    project = answered(project, "Weight them")
    assert_same(counts_in(project), data[ATTRIBUTES].mul(data.Weight, axis=0).groupby(data.Brand).sum())
    assert not [note for note in solved_fully(project).notes if note.is_question]
