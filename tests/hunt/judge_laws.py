"""The errors of a fit under laws, each beside what its own estimate allows."""

import math
from collections.abc import Iterator
from typing import Any

from case import Case, UnderLaws

# Of the truth, whose sums are in double.
QUADRATURE_ERROR = 1e-11


def comparisons(
    printed: dict[str, Any], evaluated: dict[str, Any], case: Case, truth: UnderLaws, slack: int
) -> Iterator[tuple[str, float, float, float]]:
    """A name, what was found, the truth, and the bound on their distance."""
    norm = math.hypot(truth.mean, math.sqrt(truth.variance))
    share = max(1000 * float(case.precision.epsilon), QUADRATURE_ERROR)
    estimate = float(printed["error_estimate"])
    is_disowned = set(evaluated["warnings"]) - set(printed["warnings"])
    values = printed["values"] + ([] if is_disowned else evaluated["values"])
    for point, found in zip(case.told + case.hidden, values):
        true = truth.values[point]
        yield "a value", float(found), true, slack * estimate + share * max(norm, abs(true))
    of_mean = slack * float(printed.get("mean_error_estimate", estimate))
    yield "the mean", float(printed["mean"]), truth.mean, of_mean + share * norm
    deviation = math.sqrt(truth.variance)
    yield ("the variance", float(printed["variance"]), truth.variance,
           slack * float(printed["variance_error_estimate"]) + share * norm * deviation)
    of_index = slack * float(printed["sobol_error_estimate"]) + share * norm / deviation
    for key, indices in ("sobol_first", truth.sobol_first), ("sobol_total", truth.sobol_total):
        for found, true in zip(printed[key], indices):
            yield key, float(found), true, of_index
    # Their errors are four standard ones already, so they get no slack.
    for k, (level, true) in enumerate(truth.quantiles.items()):
        yield (f"the quantile {level}", float(printed["quantiles"][k]), true,
               float(printed["quantile_errors"][k]) + share * norm)
        yield ("a probability", float(printed["probabilities"][k]), 1 - level,
               float(printed["probability_errors"][k]) + share)
