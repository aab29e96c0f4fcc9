"""A synthetic weighted survey with three kinds of shopper, as SPSS would save it."""

import struct

import numpy as np
import pandas as pd
import pyreadstat

QUESTIONS = {
    "price": ("How much does price matter?", ["Hardly at all", "Somewhat", "More than anything else"]),
    "organic": ("How often do you buy organic food?", ["Never", "Sometimes", "Whenever it is on offer"]),
    "where": ("Where do you shop most?", ["Discounter", "Market & farm shop", "Online"]),
    "cooks": ("How often do you cook?", ["<1 a week", "Most days", "Every day"]),
    "brands": ("Do you keep to brands?", ["No", "For some things", "Always"]),
}
# Each kind's usual answer to each question.
USUAL = np.array([[2, 0, 0, 1, 0], [1, 2, 1, 2, 1], [0, 1, 2, 0, 2]])
REFUSED = 9


def shoppers(cases=600, seed=1):
    """The codes, and each case's kind."""
    random = np.random.default_rng(seed)
    kinds = random.choice(3, cases, p=[0.45, 0.3, 0.25])
    is_usual = random.random((cases, len(QUESTIONS))) < 0.7
    codes = np.where(is_usual, USUAL[kinds], random.integers(3, size=is_usual.shape)) + 1.0
    data = pd.DataFrame(codes, columns=list(QUESTIONS))
    data.loc[random.random(cases) < 0.03, "brands"] = REFUSED
    data["sex"] = random.integers(2, size=cases).astype(float)
    data["age"] = np.round(np.array([45, 55, 33])[kinds] + 9 * random.normal(size=cases))
    data["wt"] = np.round(random.lognormal(0, 0.4, cases), 3)
    return data, kinds


def write_sav(data, path):
    """With value labels, a missing code, and Weight Cases set to the last variable."""
    labels = {name: dict(enumerate(answers, 1)) for name, (_, answers) in QUESTIONS.items()}
    labels["brands"][REFUSED] = "Refused"
    labels["sex"] = {0: "Man", 1: "Woman"}
    pyreadstat.write_sav(
        data,
        path,
        column_labels={name: question for name, (question, _) in QUESTIONS.items()} | {"wt": "Design weight"},
        variable_value_labels=labels,
        missing_ranges={"brands": [REFUSED]},
    )
    content = bytearray(path.read_bytes())
    struct.pack_into("<i", content, 76, len(data.columns))
    path.write_bytes(content)
    return path
