"""Non-symmetric correspondence analysis (Lauro & D'Ambra, 1984), in which one side predicts the other."""

import numpy as np

from cadesk.engine.arrays import Floats


def for_prediction(z: Floats, predicted: int, mass: Floats) -> Floats:
    """Z (I, J) without its division by the root of the `mass` of the `predicted` side (0 rows, 1 columns).

    With the columns predicted, that is Dr^½ (A − 1c′) for the row profiles A: every column then weighs 1.
    """
    root = np.sqrt(mass)
    return z * (root if predicted else root[:, None])


def goodman_kruskal_tau(total_inertia: float, mass: Floats) -> float:
    """The share of the errors in guessing a category of the predicted side that knowing the other saves."""
    return total_inertia / float(1 - mass @ mass)
