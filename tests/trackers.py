"""Synthetic brand trackers, in which the truth is known. `python -m tests.trackers` writes the example."""

import numpy as np
import pandas as pd

from cadesk.bundled import RESOURCES

EXAMPLE = RESOURCES / "examples" / "synthetic_brands.csv"
BRANDS = ["Alder", "Birch", "Cedar", "Hazel", "Larch", "Rowan"]
ATTRIBUTES = ["Cheap", "Good value", "Reliable", "Traditional", "Premium", "Stylish", "Modern", "Green"]
# In percent: how many tick each attribute for each brand, before anyone's own leanings.
IMAGE = np.array(
    [
        [62, 50, 26, 22, 4, 7, 14, 10],
        [40, 44, 30, 18, 8, 14, 20, 10],
        [6, 20, 50, 44, 48, 24, 10, 14],
        [16, 34, 48, 56, 16, 8, 6, 16],
        [10, 22, 26, 14, 20, 26, 36, 56],
        [4, 10, 26, 8, 54, 58, 48, 18],
    ]
)
# From the first wave to the second, Birch goes green and Rowan loses style.
CAMPAIGN = np.zeros(IMAGE.shape)
CAMPAIGN[1, [0, 7]] = -12, 26
CAMPAIGN[5, 5] = -26


def ticks(random, chances, count):
    """(count, brands, attributes). People tick more or less, and have brands and attributes that they favour.

    The leanings multiply the chances and average 1, so the population's table is `chances`.
    """
    brands, attributes = chances.shape
    room = min((1 / chances.max()) ** (1 / 3) - 1, 0.9)
    leaning = np.ones((count, 1, 1))
    for shape in ((count, 1, 1), (count, brands, 1), (count, 1, attributes)):
        leaning = leaning * (1 + room * random.choice([-1, 1], shape))
    # A shared draw makes a respondent give the same answer for several brands.
    shared = random.random((count, 1, attributes))
    own = random.random((count, brands, attributes))
    draws = np.where(random.random((count, brands, attributes)) < 0.6, shared, own)
    return (draws < chances * leaning).astype(int)


def names(noun, count):
    return [f"{noun}{at}" for at in range(count)]


def long_form(answers, brands=None, attributes=None, first=1, **facts):
    """A row for each respondent and brand. `facts` have a value for each respondent, or one for all."""
    count, height, width = answers.shape
    about = {name: np.repeat(np.broadcast_to(values, count), height) for name, values in facts.items()}
    start = pd.DataFrame(
        {
            "Respondent": np.repeat(np.arange(first, first + count), height),
            **about,
            "Brand": np.tile(brands or names("r", height), count),
        }
    )
    return start.join(pd.DataFrame(answers.reshape(-1, width), columns=attributes or names("c", width)))


def grid_form(answers, brands=None, attributes=None, **facts):
    """A row for each respondent, and a column for each attribute and brand."""
    count, height, width = answers.shape
    pairs = [f"{a} - {b}" for a in attributes or names("c", width) for b in brands or names("r", height)]
    cells = pd.DataFrame(answers.transpose(0, 2, 1).reshape(count, -1), columns=pairs)
    return pd.DataFrame(
        {name: np.broadcast_to(values, count) for name, values in facts.items()}, cells.index
    ).join(cells)


def long_cross(data, **more):
    attributes = list(data.columns[data.columns.get_loc("Brand") + 1 :])
    return {
        "rows": ["Brand"],
        "columns": attributes,
        "columns_as": "ticks",
        "respondent": "Respondent",
        **more,
    }


def grid_cross(data, **more):
    columns = [name for name in data.columns if " - " in name]
    return {"rows_as": "name_ends", "columns": columns, "columns_as": "ticks", **more}


def two_waves(count=300, seed=1):
    """The answers (count, brands, attributes) of each wave, and the ages of its respondents."""
    random = np.random.default_rng(seed)
    return [
        (ticks(random, image / 100, count), random.integers(18, 80, count))
        for image in (IMAGE, IMAGE + CAMPAIGN)
    ]


def example():
    waves = [
        long_form(answers, BRANDS, ATTRIBUTES, first=1 + at * len(ages), Wave=at + 1, Age=ages)
        for at, (answers, ages) in enumerate(two_waves())
    ]
    return pd.concat(waves, ignore_index=True)


if __name__ == "__main__":
    example().to_csv(EXAMPLE, index=False, lineterminator="\n")
