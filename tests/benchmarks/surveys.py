"""By simulation: the levels of the tests, and the coverage of the regions, that redraw respondents.

Respondents' answers go together in every population here. SAMPLES and ONLY work as in `calibration`.
"""

from functools import partial

import numpy as np
import pandas as pd

from cadesk.analyses.methods.ca.inference import count_tests
from tests.benchmarks.calibration import DRAWS, ROWS_TIED, SAMPLES, VERDICT, is_wanted, levels, report
from tests.benchmarks.regions import BOOTSTRAP, coverage, holds
from tests.support import ca, labelled
from tests.trackers import IMAGE, grid_cross, grid_form, long_cross, long_form, names, ticks

ANY = "Any association"


def independent(random, shape=(6, 8), level=0.45):
    return level * np.outer(random.uniform(0.4, 1, shape[0]), random.uniform(0.3, 1, shape[1]))


def with_a_tie(_random):
    return np.vstack([0.7 * IMAGE[1], IMAGE[1:]]) / 100


def with_one_axis(random):
    trend = np.outer(np.linspace(-1, 1, 6), np.linspace(-1, 1, 8))
    return independent(random, level=0.35) * (1 + 0.8 * trend)


def grid(population, count, random, seed, *, weighted=False, **spec):
    weights = random.lognormal(0, 0.5, count)
    data = grid_form(ticks(random, population(random), count), Weight=weights)
    return ca(data, cross=grid_cross(data, weight="Weight" if weighted else None), seed=seed, **spec)


def as_plain_counts(random, seed):
    """What taking each tick for another person would give."""
    return ca(labelled(ticks(random, independent(random), 200).sum(axis=0)), totals="keep", seed=seed)


def stacked(random, seed):
    """Four variables that are much alike, against one that is unrelated."""
    trait = random.normal(size=(200, 1)) + 0.5 * random.normal(size=(200, 4))
    data = pd.DataFrame(np.digitize(trait, [-0.5, 0.5]), columns=names("v", 4))
    data["other"] = random.integers(4, size=200)
    return ca(data, cross={"rows": names("v", 4), "rows_as": "stacked", "columns": ["other"]}, seed=seed)


def ratings(random, count, lean=0.0, gaps=0.1):
    """Of six items on 1 to 5, by five groups that `lean` this far apart."""
    groups = random.integers(5, size=count)
    means = 3 + np.linspace(-0.6, 0.6, 6) + lean * np.cos(np.outer(np.arange(5), np.arange(1, 7)))
    values = np.clip(
        np.rint(means[groups] + random.normal(size=(count, 1)) + random.normal(size=(count, 6))), 1, 5
    )
    values[random.random(values.shape) < gaps] = np.nan
    return pd.DataFrame(values, columns=names("c", 6)).assign(group=np.array(names("r", 5))[groups])


def by_group(coding, **more):
    return {"rows": ["group"], "columns": names("c", 6), "columns_as": coding, **more}


def rated(coding, count, random, seed):
    return ca(ratings(random, count), cross=by_group(coding), seed=seed)


def spending(random, seed):
    amounts = random.lognormal(0, 0.7, (300, 1)) * random.lognormal(0, 0.7, (300, 6)) * np.arange(1, 7)
    data = pd.DataFrame(amounts, columns=names("c", 6)).assign(group=random.integers(5, size=300))
    return ca(data, cross=by_group("sums"), seed=seed)


def true_rows(result, population):
    """The population's rows, at the mean of the sample's column scores."""
    return population / population.sum(axis=1, keepdims=True) @ result["columns"]["standard"]


def grid_regions(count, random, seed):
    result = grid(lambda _: IMAGE / 100, count, random, seed, bootstrap=BOOTSTRAP)
    truth = true_rows(result, IMAGE), true_rows({"columns": result["rows"]}, IMAGE.T)
    hits = np.append(holds(result["rows"], truth[0]), holds(result["columns"], truth[1]))
    return hits, np.full(len(hits), np.inf)


def rating_regions(coding, means, random, seed):
    result = ca(ratings(random, 300, 0.6), cross=by_group(coding), bootstrap=BOOTSTRAP, seed=seed)
    population = means if coding == "means" else np.dstack([means - 1, 5 - means]).reshape(5, -1)
    return holds(result["rows"], true_rows(result, population)), np.full(5, np.inf)


def two_samples(counts, random, *, chances=IMAGE / 100, weighted=False):
    waves = [
        grid_form(ticks(random, chances, count), Wave=wave, Weight=random.lognormal(0, 0.5, count))
        for wave, count in enumerate(counts)
    ]
    data = pd.concat(waves, ignore_index=True)
    return ca(data, cross=grid_cross(data, weight="Weight" if weighted else None), change={"by": "Wave"})


def panel(random):
    """The same people, most of whom repeat their answers."""
    first, fresh = (ticks(random, IMAGE / 100, 150) for _ in range(2))
    second = np.where(random.random(first.shape) < 0.7, first, fresh)
    data = pd.concat([long_form(first, Wave=1), long_form(second, Wave=2)], ignore_index=True)
    return ca(data, cross=long_cross(data), change={"by": "Wave"})


def rated_twice(coding, random):
    data = ratings(random, 400, 0.6).assign(Wave=random.integers(2, size=400))
    return ca(data, cross=by_group(coding), change={"by": "Wave"})


def two_tables(shape, total, random):
    shares = random.gamma(2, size=shape)
    first, second = (labelled(random.poisson(total * shares / shares.sum())) for _ in range(2))
    return ca(first, tables={"later": second}, change={"tables": ["later"]}, totals="keep")


def changes(title, analyse):
    if not is_wanted(title):
        return
    random = np.random.default_rng(3)
    single, any_point = [], []
    for _ in range(SAMPLES):
        found = analyse(random)["changes"]
        p_values, adjusted = (
            np.array(found["rows"][field] + found["columns"][field], float)
            for field in ("p_value", "adjusted_p_value")
        )
        single += list(p_values[~np.isnan(p_values)] <= 0.05)
        any_point.append((adjusted <= 0.05).any())
    report(f"{title}: each point", single, 5)
    report(f"{title}: any point, adjusted", any_point, 5)


def main():
    count_tests.QUICK_DRAWS = ((20_000, DRAWS),)
    levels("Tests: ticks taken as plain counts", as_plain_counts, ANY)
    levels("Tests: ticks of 200", partial(grid, independent, 200), ANY, VERDICT)
    levels("Tests: ticks of 30", partial(grid, independent, 30), ANY)
    levels("Tests: weighted ticks", partial(grid, independent, 200, weighted=True), ANY)
    levels("Tests: ticks with a tie", partial(grid, with_a_tie, 200, **ROWS_TIED), "Departure from the row")
    levels("Tests: ticks with one axis", partial(grid, with_one_axis, 200), "More than 1")
    levels("Tests: stacked variables", stacked, ANY)
    levels("Tests: sums of skewed amounts", spending, ANY)
    levels("Tests: averages of 300", partial(rated, "means", 300), ANY)
    levels("Tests: averages of 60", partial(rated, "means", 60), ANY)
    levels("Tests: doubled ratings", partial(rated, "doubled", 300), ANY)
    count_tests.QUICK_DRAWS = ()
    means = ratings(np.random.default_rng(0), 500_000, 0.6).groupby("group").mean().to_numpy()
    coverage("Regions: ticks of 300", partial(grid_regions, 300))
    coverage("Regions: ticks of 60", partial(grid_regions, 60))
    coverage("Regions: averages", partial(rating_regions, "means", means))
    coverage("Regions: doubled ratings", partial(rating_regions, "doubled", means))
    changes("Change: ticks of 300 and 300", partial(two_samples, (300, 300)))
    changes("Change: ticks of 40 and 400", partial(two_samples, (40, 400)))
    changes(
        "Change: rare ticks, weighted", partial(two_samples, (150, 150), chances=IMAGE / 400, weighted=True)
    )
    changes("Change: a panel", panel)
    changes("Change: averages", partial(rated_twice, "means"))
    changes("Change: doubled ratings", partial(rated_twice, "doubled"))
    changes("Change: two tables of counts", partial(two_tables, (6, 8), 2000))
    changes("Change: two thin tables", partial(two_tables, (15, 25), 600))
