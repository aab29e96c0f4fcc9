"""From a questionnaire with reversed and missing items to a scale, through the window."""

import docx
import numpy as np
import pandas as pd
import pytest

from cadesk.results.parts.item_scale import ItemScale
from cadesk.results.summary import meaning, plain_summary
from cadesk.tables.ordinal_order import usual_order
from tests.support import notes_of, run, scores
from tests.ui.exporting.test_handing_in import save, ticked
from tests.ui.render.test_office_files import styled

STEPS = ["Very unlikely", "Somewhat unlikely", "Neither", "Somewhat likely", "Very likely"]
ITEMS = ["Plan ahead", "Finish work", "Keep order", "Waste time", "Lose things"]


def keyed_answers():
    """From 1 to 5, all running one way. Nobody gives the second item a 2, and the last case gives up."""
    random = np.random.default_rng(2)
    values = np.clip(np.rint(3 + random.normal(size=(200, 1)) + random.normal(size=(200, 5))), 1, 5)
    values[values[:, 1] == 2, 1] = 3
    values[random.random(values.shape) < 0.03] = np.nan
    values[-1, :3] = np.nan
    return pd.DataFrame(values, columns=ITEMS)


def alpha_of(answers):
    complete = answers.dropna()
    count = complete.shape[1]
    return count / (count - 1) * (1 - complete.var().sum() / complete.sum(axis=1).var())


def test_answers_in_words_become_a_scale_with_its_alpha_its_scores_and_a_report(start, tmp_path):
    keyed = keyed_answers()
    given = keyed.assign(**{name: 6 - keyed[name] for name in ITEMS[3:]})
    words = given.map(lambda value: STEPS[int(value) - 1], na_action="ignore")
    words["Keep order"] = words["Keep order"].fillna("Don't know")
    words.assign(Sex=["f", "m"] * 100, Age=np.arange(200) % 50 + 18).to_csv(tmp_path / "q.csv", index=False)
    user = start()
    user.open(tmp_path / "q.csv")
    user.menu("Analysis", "New analysis", "Scale and reliability")
    assert ticked(user, "Items") == ITEMS
    user.click("OK")
    result = user.session.result
    assert result.required(ItemScale).reliability.alpha == pytest.approx(alpha_of(keyed))
    verdict = meaning(result).text
    assert verdict.startswith(f"The 5 items have a Cronbach’s alpha of {alpha_of(keyed):.2f}")
    assert "against the rest: “Waste time” and “Lose things”." in " ".join(plain_summary(result))
    assert not any("zeros" in fix.label for note in result.notes for fix in note.fixes)

    user.menu("Analysis", "Add scores to the data")
    means = next(column for column in user.session.table.columns if column.name == "Scale mean")
    np.testing.assert_allclose(means.numbers, keyed.mean(axis=1).where(keyed.count(axis=1) >= 3))
    assert not any("no longer match" in note.text for note in user.session.result.notes)

    user.menu("File", "Export report")
    assert "Reliability" in ticked(user, "Tables")
    report = docx.Document(save(user, tmp_path / "scale.docx"))
    assert verdict in [paragraph.text for paragraph in report.paragraphs]
    assert "<\u00a00.001" in [cell.text for table in report.tables for cell in table.rows[-1].cells]
    assert "(Feldt, 1965)" in " ".join(styled(report, "Normal"))

    user.when_asked(tmp_path / "q.cadesk")
    user.press("Ctrl+S")
    again = start()
    again.open(tmp_path / "q.cadesk")
    assert meaning(again.session.result).text == verdict


def test_two_traits_taken_as_one_are_said_to_be_two_and_axis_one_rises_with_the_scale():
    answers = keyed_answers()
    other = answers.sample(frac=1, random_state=0).reset_index(drop=True).add_prefix("Other ")
    warning = "seem to measure 2 different things"
    assert warning in " ".join(run(answers.join(other), "pca", add_up=True)["summary"])
    for name in ITEMS:
        result = run(answers.assign(**{name: 6 - answers[name]}).dropna(), "pca", add_up=True)
        assert warning not in " ".join(result["summary"])
        assert np.corrcoef(scores(result, "rows")[:, 0], result["item_scale"]["means"])[0, 1] > 0.9


def test_a_stray_item_and_a_code_for_no_answer_are_named():
    answers = keyed_answers().assign(Stray=np.random.default_rng(0).integers(1, 6, 200))
    said = " ".join(run(answers, "pca", add_up=True)["summary"])
    assert "(r under 0.3): “Stray”." in said
    assert f"Without “Stray”, alpha would be {alpha_of(answers[ITEMS]):.2f}." in said
    coded = answers.fillna({"Plan ahead": 9})
    assert "from 1 to 9, but only “Plan ahead” reached both ends" in notes_of(run(coded, "pca", add_up=True))


@pytest.mark.parametrize(
    "steps",
    [
        "Very inaccurate,Moderately inaccurate,Slightly inaccurate,Slightly accurate,Very accurate",
        "Not at all important,Not very important,Somewhat important,Important,Extremely important",
        "Strongly disagree,Disagree,Slightly disagree,Neither agree nor disagree,Slightly agree,Agree",
        "Very unhappy,Unhappy,Slightly unhappy",
    ],
)
def test_graded_words_are_put_in_order(steps):
    assert usual_order(sorted(steps.split(","))) == steps.split(",")


def test_unrelated_words_have_no_order():
    assert usual_order(["Very red", "Green", "Slightly blue"]) is None
