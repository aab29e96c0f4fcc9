"""How often a percentage is called changed when none did."""

import numpy as np
from scipy.sparse import csr_array

from cadesk.engine.chance.change import holm
from cadesk.engine.chance.shares import Answering, share_tails
from tests.trackers import IMAGE, ticks


def sample(answers, weights):
    gave = answers.reshape(len(answers), -1) * weights[:, None]
    return Answering(gave=csr_array(gave), asked=weights, copies=np.ones(len(weights)))


def false_alarms(sizes, spread, are_paired, runs, seed=0):
    """At 5%: the share of cells by their own p, and of trackers with any cell by the adjusted p."""
    random = np.random.default_rng(seed)
    tails = []
    for _ in range(runs):
        before, after = (ticks(random, IMAGE / 100, size) for size in sizes)
        weights = [random.lognormal(0, spread, size) for size in sizes]
        if are_paired:
            after = np.where(random.random((sizes[0], 1, 1)) < 0.6, before, after)
            weights[1] = weights[0]
        tails.append(share_tails(sample(before, weights[0]), sample(after, weights[1]), are_paired))
    tails = np.array(tails)
    return (tails[~np.isnan(tails)] <= 0.05).mean(), np.mean([(holm(one) <= 0.05).any() for one in tails])


def main():
    for case in (
        ((300, 300), 0, False),
        ((100, 1000), 0, False),
        ((300, 400), 0.7, False),
        ((100, 1000), 0.7, False),
        ((300, 300), 0.7, True),
    ):
        print(case, "{:.3f} {:.3f}".format(*false_alarms(*case, runs=1000)))
