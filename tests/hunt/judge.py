"""Compares every number that a command reported with the truth."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from enum import Enum
from typing import Any

from case import (DOUBLE, Case, Divergent, Known, Point, Precision, RandomTruth, Snapshot, Solution,
                  Spectrum, Truth, UnderLaws, Variation, exact, volume)
from judge_laws import comparisons

# An estimate may be this many times too small.
SLACK = 10
# Without a warning, the mean is this close in units of the standard deviation, and the variance
# relative to itself. A Sobol index is within half of it.
GOOD_STATISTICS = Decimal("0.1")
# A function is peaked if its magnitude is this many times the mean of |f|.
PEAKED = 10
# Of a truth that was computed in double, relative to the magnitude, and of a random field's.
QUADRATURE_ERROR = Decimal("2e-13")
SERIES_ERROR = Decimal("1e-5")
SPLIT_BY_TIME = {"values", "gradients", "fluxes", "mean", "error_estimate", "mean_error_estimate",
                 "gradient_error_estimate", "flux_error_estimate"}


class Verdict(str, Enum):
    RIGHT = "right"
    FAILED = "honestly failed"
    WRONG = "confidently wrong"
    REFUSED = "refused"
    CRASHED = "crashed"
    TIMED_OUT = "timed out"


@dataclass(frozen=True)
class Answer:
    code: int
    printed: dict[str, Any]  # By the command.
    evaluated: dict[str, Any]  # By `eval`, at the hidden points.

    @property
    def warned(self) -> bool:
        return self.code != 0 or bool(self.printed["warnings"])

    @property
    def eval_warned(self) -> bool:
        """Of its points, since it also repeats the warnings of the command."""
        return bool(set(self.evaluated.get("warnings", [])) - set(self.printed["warnings"]))

    def warns_of(self, word: str) -> bool:
        return any(word in text for text in self.printed["warnings"])

    def number(self, key: str) -> Decimal:
        return Decimal(self.printed[key])

    def at_points(self, key: str) -> list[Decimal]:
        return [Decimal(v) for v in self.printed.get(key, []) + self.evaluated.get(key, [])]


def misses(name: str, found: Decimal, true: Decimal, bound: Decimal) -> Iterator[str]:
    if not found.is_finite() or abs(found - true) > bound:
        yield f"{name} is {found:.6g}, not {true:.6g}: off by {found - true:.1e}, over {bound:.1e}"


def known_faults(
    name: str, found: Any, known: Known, estimate: Any, precision: Precision
) -> Iterator[str]:
    if not Decimal(estimate).is_finite():
        yield f"the estimate of {name} is {estimate}"
        return
    # A truth in double has read the input in double.
    epsilon = max(precision.epsilon, DOUBLE.epsilon) if known.doubt else precision.epsilon
    bound = SLACK * Decimal(estimate) + known.doubt + epsilon * known.sensitivity + precision.least
    yield from misses(name, Decimal(found), known.value, bound)


def rounding(truth: Truth, precision: Precision) -> Decimal:
    """What no method could avoid, and the error of the truth itself."""
    epsilons = 2 * (len(truth.box) + 8) + exact(truth.conditioning)
    if not truth.in_double:
        return epsilons * precision.epsilon * truth.magnitude
    return (epsilons * max(precision.epsilon, DOUBLE.epsilon) + QUADRATURE_ERROR) * truth.magnitude


def in_range(number: Decimal, precision: Precision) -> bool:
    return number == 0 or precision.least <= abs(number) < precision.greatest


def integral_faults(
    answer: Answer, truth: Truth, precision: Precision, bound: Decimal
) -> Iterator[str]:
    yield from misses("the mean", answer.number("mean"), truth.mean, bound)
    size = volume(truth.box)
    representable = in_range(truth.mean * size, precision) and bound * size < precision.greatest
    if representable or not answer.warned:
        found = answer.number("integral")
        yield from misses("the integral", found, truth.mean * size, bound * size)


def variance_faults(
    found: Decimal, deviation: Decimal, precision: Precision, bound: Decimal
) -> Iterator[str]:
    """`bound` is for the deviation. Beyond its range, the variance may round to 0 or infinity."""
    if found.is_infinite() and (deviation + bound) ** 2 >= precision.greatest:
        return
    slack = bound * (2 * deviation + bound) + precision.least
    yield from misses("the variance", found, deviation**2, slack)


def index_faults(answer: Answer, variation: Variation, bound: Decimal) -> Iterator[str]:
    for key in "sobol_first", "sobol_total":
        pairs = zip(answer.printed[key], getattr(variation, key), strict=True)
        for axis, (found, true) in enumerate(pairs, 1):
            yield from misses(f"{key} of x{axis}", Decimal(found), exact(true), bound)


def variation_faults(
    answer: Answer, variation: Variation, precision: Precision, bound: Decimal
) -> Iterator[str]:
    """An error of at most `bound` everywhere moves the norm of each ANOVA part by no more."""
    deviation = variation.deviation
    bound += 100 * QUADRATURE_ERROR * deviation
    yield from variance_faults(answer.number("variance"), deviation, precision, bound)
    yield from index_faults(answer, variation, 4 * bound / deviation)


def poor_statistics(answer: Answer, truth: Truth, precision: Precision) -> Iterator[str]:
    """Those that are off beside the variation, however small the error beside the magnitude."""
    if truth.variation is None:
        return
    bound = GOOD_STATISTICS * truth.variation.deviation
    yield from misses("the mean", answer.number("mean"), truth.mean,
                      bound + rounding(truth, precision))
    yield from variance_faults(answer.number("variance"), truth.variation.deviation, precision,
                               bound / 2)
    yield from index_faults(answer, truth.variation, GOOD_STATISTICS / 2)


def is_disowned(answer: Answer, case: Case, truth: Truth, point: Point) -> bool:
    """A value on a jump, or outside what a fit or its samples cover, may be wrong if warned of."""
    if point in case.told:
        on_jump = point in truth.on_jump and answer.warns_of("jump")
        return on_jump or (len(case.told) == 1 and answer.warns_of("lie in a corner"))
    is_outside = point in case.atypical and answer.printed.get("cover") == "bulk"
    return (is_outside or point in truth.on_jump) and answer.eval_warned


def value_faults(answer: Answer, case: Case, truth: Truth, bound: Decimal) -> Iterator[str]:
    for point, found in zip(case.told + case.hidden, answer.at_points("values"), strict=True):
        name = "the value at " + ("--at" if point in case.told else "a hidden point")
        if not is_disowned(answer, case, truth, point):
            yield from misses(name, found, truth.values[point], bound)
    for point, found, own in zip(case.told, answer.at_points("values"),
                                 answer.printed.get("value_error_estimates", [])):
        known = Known(truth.values[point], rounding(truth, case.precision), Decimal(0))
        yield from known_faults("the value at --at", found, known, own, case.precision)


def relative_faults(answer: Answer, truth: Truth, precision: Precision) -> Iterator[str]:
    """The mean's own estimate holds beside the mean of |f|, however high the function rises. The
    variation of a peak is as good beside its root mean square, or as its own estimate says."""
    estimate, size = answer.number("mean_error_estimate"), truth.absolute_mean or truth.magnitude
    if not estimate.is_finite():
        yield f"the estimate of the mean is {estimate}"
        return
    bound = SLACK * estimate + rounding(truth, precision) * size / truth.magnitude + precision.least
    yield from integral_faults(answer, truth, precision, bound)
    if truth.variation and truth.magnitude > PEAKED * size:
        norm = (truth.variation.deviation**2 + truth.mean**2).sqrt()
        own = Decimal(answer.printed.get("sobol_error_estimate", 0)) * truth.variation.deviation
        yield from variation_faults(answer, truth.variation, precision,
                                    max(bound * norm / size, SLACK * own))


def function_faults(answer: Answer, case: Case, truth: Truth) -> Iterator[str]:
    estimate = answer.number("error_estimate")
    if not estimate.is_finite():
        yield f"the estimate is {estimate}"
        return
    bound = SLACK * estimate + rounding(truth, case.precision)
    yield from value_faults(answer, case, truth, bound)
    # A mean may have a larger estimate of its own, but only with a warning that says so.
    of_mean = answer.printed.get("mean_error_estimate", estimate) if answer.warned else estimate
    yield from integral_faults(answer, truth, case.precision,
                               bound + SLACK * (Decimal(of_mean) - estimate))
    if truth.variation:
        yield from variation_faults(answer, truth.variation, case.precision, bound)
    if answer.printed.get("method") == "train":
        yield from relative_faults(answer, truth, case.precision)
    if not answer.warned:
        yield from ("with no warning, " + f for f in poor_statistics(answer, truth, case.precision))


def unbounded_faults(answer: Answer, case: Case, truth: Truth) -> Iterator[str]:
    if answer.code != 1 or not answer.warns_of("unbounded"):
        yield "the function is not said to be unbounded"
    for key in sorted({"variance", "sobol_first", "sobol_total"} & answer.printed.keys()):
        yield f"an unbounded function has {key}"
    yield from relative_faults(answer, truth, case.precision)
    bound = SLACK * answer.number("error_estimate") + rounding(truth, case.precision)
    yield from value_faults(answer, case, truth, bound)


def divergent_faults(answer: Answer) -> Iterator[str]:
    if answer.code == 0:
        yield "a function with no integral is fitted"
    elif "mean" in answer.printed:
        mean = answer.number("mean")
        key = "mean_error_estimate" if "mean_error_estimate" in answer.printed else "error_estimate"
        if mean.is_finite() and SLACK * answer.number(key) < abs(mean):
            yield f"a mean that does not exist is {mean:.6g}, to within {answer.number(key):.1e}"


def root_mean_square(numbers: list[Decimal]) -> Decimal:
    return (sum((x * x for x in numbers), Decimal(0)) / len(numbers)).sqrt()


def field_faults(answer: Answer, case: Case, truth: RandomTruth) -> Iterator[str]:
    """The estimates are relative, in the L2 norm, which the points stand for."""
    shape = [truth.shape.values[point] for point in case.told + case.hidden]
    fields = [("means", "", [exact(truth.mean) * u for u in shape]),
              ("variances", "variance_", [exact(truth.variance) * u * u for u in shape])]
    for key, prefix, true in fields:
        estimate, found = answer.number(prefix + "error_estimate"), answer.at_points(key)
        if not all(x.is_finite() for x in [estimate, *found]):
            yield f"the {key} or their estimate are not finite"
            continue
        bound = (SLACK * estimate + SERIES_ERROR) * max(map(root_mean_square, [found, true]))
        error = root_mean_square([a - b for a, b in zip(found, true, strict=True)])
        yield from misses(f"the error of the {key}", error, Decimal(0), bound)
        if key == "means":
            size = volume(truth.shape.box)
            yield from misses("the integral", answer.number("integral"),
                              exact(truth.mean) * truth.shape.mean * size, bound * size)


def at_time(printed: dict[str, Any], index: int) -> dict[str, Any]:
    """The numbers for one of several times. An estimate may serve all the times."""
    def is_split(key: str, entry: Any) -> bool:
        if key == "value_error_estimates":
            return any(isinstance(estimate, list) for estimate in entry)
        return isinstance(entry, list) and key in SPLIT_BY_TIME and bool(entry)

    return {key: entry[index] if is_split(key, entry) else entry for key, entry in printed.items()}


def snapshot_faults(printed: dict[str, Any], case: Case, truth: Snapshot) -> Iterator[str]:
    def check(name: str, found: Any, known: Known, key: str) -> Iterator[str]:
        return known_faults(name, found, known, printed[key], case.precision)

    values = zip(case.told, printed["values"], printed["value_error_estimates"], strict=True)
    for k, (point, found, own) in enumerate(values, 1):
        name = f"the value at point {k}"
        yield from known_faults(name, found, truth.values[point], own, case.precision)
        yield from check(name, found, truth.values[point], "error_estimate")
    gradients = zip(case.told, printed["gradients"], strict=True)
    for k, (point, slopes) in enumerate(gradients, 1):
        for axis, (found, known) in enumerate(zip(slopes, truth.gradients[point], strict=True), 1):
            yield from check(f"du/dx{axis} at point {k}", found, known, "gradient_error_estimate")
    fluxes = zip(printed.get("fluxes", []), truth.fluxes, strict=True)
    for k, (found, known) in enumerate(fluxes, 1):
        yield from check(f"flux {k}", found, known, "flux_error_estimate")
    yield from check("the mean", printed["mean"], truth.mean, "mean_error_estimate")


def solution_faults(answer: Answer, case: Case, truth: Solution) -> Iterator[str]:
    if len(truth.snapshots) > 1:
        for k, snapshot in enumerate(truth.snapshots):
            for fault in snapshot_faults(at_time(answer.printed, k), case, snapshot):
                yield f"at time {k + 1}, {fault}"
        return
    yield from snapshot_faults(answer.printed, case, truth.snapshots[0])
    for point, found in zip(case.hidden, answer.evaluated.get("values", []), strict=True):
        yield from known_faults("the value at a hidden point", found,
                                truth.snapshots[0].values[point], answer.printed["error_estimate"],
                                case.precision)


def spectrum_faults(answer: Answer, case: Case, truth: Spectrum) -> Iterator[str]:
    pairs = zip(answer.printed["eigenvalues"], truth.eigenvalues, strict=True)
    for k, (found, known) in enumerate(pairs, 1):
        yield from known_faults(f"eigenvalue {k}", found, known, answer.printed["error_estimate"],
                                case.precision)


def law_faults(answer: Answer, case: Case, truth: UnderLaws) -> Iterator[str]:
    for name, *numbers in comparisons(answer.printed, answer.evaluated, case, truth, SLACK):
        yield from misses(name, *map(exact, numbers))


def faults(answer: Answer, case: Case) -> Iterator[str]:
    truth = case.truth
    if isinstance(truth, Truth):
        return (function_faults if truth.bounded else unbounded_faults)(answer, case, truth)
    if isinstance(truth, Divergent):
        return divergent_faults(answer)
    if isinstance(truth, RandomTruth):
        return field_faults(answer, case, truth)
    if isinstance(truth, UnderLaws):
        return law_faults(answer, case, truth)
    if isinstance(truth, Solution):
        return solution_faults(answer, case, truth)
    return spectrum_faults(answer, case, truth)


def warns_only_of_size(answer: Answer, case: Case, truth: Truth) -> bool:
    """A number that the precision cannot hold deserves a warning, and is no failure. Nor is a value
    that was asked for and is truly below the estimate, or on a jump."""
    precision = case.precision
    numbers = [truth.mean * volume(truth.box)]
    if truth.variation:
        numbers.append(truth.variation.deviation**2)
    deserved = sum(not in_range(number, precision) for number in numbers)
    if any(abs(truth.values[point]) < 2 * answer.number("error_estimate") for point in case.told):
        deserved += answer.warns_of("below the error estimate")
    deserved += any(is_disowned(answer, case, truth, point) for point in case.told)
    return (answer.code == 0 and len(answer.printed["warnings"]) <= deserved
            and not any(poor_statistics(answer, truth, precision)))


def is_excused(answer: Answer, case: Case) -> bool:
    truth = case.truth
    if isinstance(truth, Divergent):
        return True
    if isinstance(truth, Truth) and not truth.bounded:
        return SLACK * answer.number("mean_error_estimate") < GOOD_STATISTICS * truth.magnitude
    if isinstance(truth, Solution) and len(truth.snapshots) == 1:
        values = {point: known.value for point, known in truth.snapshots[0].values.items()}
        truth = Truth(truth.box, values, truth.snapshots[0].mean.value, Decimal(0), 0)
    return isinstance(truth, Truth) and warns_only_of_size(answer, case, truth)


def judge(case: Case, answer: Answer) -> tuple[Verdict, str]:
    """The verdict and its reason."""
    try:
        fault = next(faults(answer, case), None)
    except (LookupError, TypeError, ValueError) as error:
        return Verdict.CRASHED, f"the JSON lacks a number, or has another shape: {error!r}"
    if fault:
        return Verdict.WRONG, f"exit {answer.code}: {fault}"
    if answer.warned and not is_excused(answer, case):
        return Verdict.FAILED, "; ".join(answer.printed["warnings"])
    return Verdict.RIGHT, ""
