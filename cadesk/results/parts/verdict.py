"""Whether a solution stands above chance."""

from cadesk.base.records import record
from cadesk.results.later import Later
from cadesk.results.parts.resampling import resampling_of
from cadesk.results.result import Part, Result

LEVEL = 0.05


@record(kw_only=True)
class Verdict(Part):
    """`p_value` is that of “`subject` is chance”, or NaN. It may be rough, so it is never printed.

    Once the resampled test named `test` has been run, that decides.
    """

    subject: str
    p_value: Later[float]
    test: str = ""


def is_within_chance(result: Result) -> bool:
    """Whether noise alone could well have given these axes."""
    verdict = result.part(Verdict)
    if verdict is None:
        return False
    resampled = resampling_of(result)
    for test in resampled.tests if resampled else ():
        if test.name == verdict.test and test.p_value is not None:
            return test.p_value > LEVEL
    return verdict.p_value() > LEVEL
