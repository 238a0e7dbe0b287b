"""The verdicts, on answers that are made up."""

from dataclasses import replace
from decimal import Decimal
from typing import Any

import pytest

import records
from case import (DOUBLE, SINGLE, Case, Divergent, Interval, Known, Snapshot, Solution, Spectrum,
                  Truth, Variation)
from judge import Answer, Verdict, judge

# 1000 + x on [0, 2]
TRUTH = Truth([Interval(0, 2)], {(0.5,): Decimal("1000.5")}, Decimal(1001), Decimal(1002), 1,
              Variation((1 / Decimal(3)).sqrt(), [1], [1]))
PRINTED = {"mean": "1001", "integral": "2002", "variance": "0.333333", "sobol_first": [1],
           "sobol_total": [1], "error_estimate": "0.001", "warnings": []}


def verdict(changes: dict[str, Any], code: int = 0, value: str = "1000.5",
            truth: Truth = TRUTH) -> Verdict:
    case = Case([], SINGLE, truth, [], [(0.5,)])
    return judge(case, Answer(code, {**PRINTED, **changes}, {"values": [value]}))[0]


def test_an_answer_within_its_estimate_is_right_unless_it_gives_up() -> None:
    assert verdict({}, value="1000.509") is Verdict.RIGHT
    assert verdict({}, code=1) is verdict({"warnings": ["unresolved"]}) is Verdict.FAILED


@pytest.mark.parametrize("code", [0, 1])
def test_any_number_beyond_ten_estimates_is_wrong(code: int) -> None:
    assert verdict({}, code, "1000.52") is verdict({}, code, "nan") is Verdict.WRONG
    for key, value in [("mean", "1001.02"), ("integral", "0"), ("variance", "0.36"),
                       ("sobol_total", ["0.5"]), ("error_estimate", "inf")]:
        assert verdict({key: value}, code) is Verdict.WRONG


def test_statistics_that_a_large_estimate_covers_still_need_a_warning() -> None:
    flat = {"variance": 0, "sobol_first": [0], "error_estimate": 1}
    assert verdict(flat) is Verdict.WRONG
    assert verdict({**flat, "warnings": ["poor statistics"]}) is Verdict.FAILED


def test_an_integral_out_of_range_needs_a_warning_and_is_then_right() -> None:
    tiny = replace(TRUTH, box=[Interval(0, 1e-60)])
    assert verdict({"integral": 0}, truth=tiny) is Verdict.WRONG
    assert verdict({"integral": 0, "warnings": ["underflow"]}, truth=tiny) is Verdict.RIGHT


def test_a_value_is_judged_by_its_own_estimate_too() -> None:
    own: dict[str, Any] = {"values": ["1000.509"], "value_error_estimates": ["1e-5"]}
    answer = Answer(0, {**PRINTED, **own}, {})
    assert judge(Case([], SINGLE, TRUTH, [(0.5,)], []), answer)[0] is Verdict.WRONG


# A peak of height 1, with a mean of 1e-20.
PEAK = Truth([Interval(0, 1)], {(0.5,): Decimal(1)}, Decimal("1e-20"), Decimal(1), 1,
             Variation(Decimal("1e-12"), [0.5], [1]), absolute_mean=Decimal("1e-20"))
TRAIN: dict[str, Any] = {
    "method": "train", "mean": "1e-20", "integral": "1e-20", "variance": "1e-24",
    "sobol_first": ["0.5"], "mean_error_estimate": "1e-24"}


@pytest.mark.parametrize("key, near, far", [
    ("mean", "1.0009e-20", "1.002e-20"), ("integral", "1.0009e-20", "1.002e-20"),
    ("variance", "1.001e-24", "1.01e-24"), ("sobol_first", ["0.501"], ["0.51"]),
    ("mean_error_estimate", "0", "inf")])
def test_the_statistics_of_a_train_are_relative(key: str, near: Any, far: Any) -> None:
    assert verdict({**TRAIN, key: near}, 0, "1", PEAK) is Verdict.RIGHT
    assert verdict({**TRAIN, key: far}, 0, "1", PEAK) is Verdict.WRONG
    assert verdict({**TRAIN, key: far, "method": "sparse"}, 0, "1", PEAK) is Verdict.RIGHT


def test_only_a_new_warning_excuses_a_point_outside_the_bulk_or_on_a_jump() -> None:
    def off(case: Case, cover: str, warnings: list[str]) -> Verdict:
        printed: dict[str, Any] = {**PRINTED, "cover": cover, "warnings": ["old"]}
        return judge(case, Answer(0, printed, {"values": [0], "warnings": ["old", *warnings]}))[0]

    typical = Case([], SINGLE, TRUTH, [], [(0.5,)])
    corner = replace(typical, atypical=[(0.5,)])
    jump = replace(typical, truth=replace(TRUTH, on_jump=((0.5,),)))
    assert off(corner, "bulk", ["new"]) is off(jump, "box", ["new"]) is Verdict.FAILED
    assert off(corner, "bulk", []) is off(jump, "box", []) is Verdict.WRONG
    assert off(corner, "box", ["new"]) is off(typical, "bulk", ["new"]) is Verdict.WRONG


def test_a_told_point_on_a_jump_needs_its_warning() -> None:
    case = Case([], SINGLE, replace(TRUTH, on_jump=((0.5,),)), [(0.5,)], [])
    for warning, expected in ("on a jump", Verdict.RIGHT), ("another", Verdict.WRONG):
        answer = Answer(0, {**PRINTED, "values": [0], "warnings": [warning]}, {})
        assert judge(case, answer)[0] is expected


@pytest.mark.parametrize("changes, code, expected", [
    ({}, 1, Verdict.RIGHT), ({"mean_error_estimate": 100}, 1, Verdict.FAILED),
    ({}, 0, Verdict.WRONG), ({"warnings": ["unresolved"]}, 1, Verdict.WRONG),
    ({"variance": 1}, 1, Verdict.WRONG), ({"mean": 1002}, 1, Verdict.WRONG)])
def test_an_unbounded_function_has_only_a_mean(
    changes: dict[str, Any], code: int, expected: Verdict
) -> None:
    printed = {"mean": 1001, "integral": 2002, "mean_error_estimate": "0.001",
               "error_estimate": "inf", "warnings": ["f is unbounded"], **changes}
    case = Case([], SINGLE, replace(TRUTH, variation=None, bounded=False), [], [])
    assert judge(case, Answer(code, printed, {}))[0] is expected


def test_a_mean_that_does_not_exist_has_no_digit() -> None:
    case = Case([], SINGLE, Divergent(), [], [])
    for code, estimate, expected in [(1, 500, Verdict.RIGHT), (1, 1, Verdict.WRONG),
                                     (0, 500, Verdict.WRONG)]:
        answer = Answer(code, {**PRINTED, "mean_error_estimate": estimate}, {})
        assert judge(case, answer)[0] is expected


def known(value: str) -> Known:
    return Known(Decimal(value), Decimal("1e-20"), Decimal(value))


SNAPSHOT = Snapshot({(0.5,): known("1e-12")}, {(0.5,): [known("2")]}, [known("3")], known("4"))
SOLVED: dict[str, Any] = {
    "values": ["1.005e-12"], "value_error_estimates": ["1e-15"], "error_estimate": "1e-10",
    "gradients": [["2.005"]], "gradient_error_estimate": "1e-3", "fluxes": ["3.05"],
    "flux_error_estimate": "0.01", "mean": "4.5", "mean_error_estimate": "0.1"}


def solved(printed: dict[str, Any], truth: Solution | Spectrum) -> Verdict:
    case = Case([], DOUBLE, truth, [(0.5,)], [])
    return judge(case, Answer(0, {**printed, "warnings": []}, {}))[0]


@pytest.mark.parametrize("key, wrong", [
    ("values", ["1.02e-12"]), ("gradients", [["2.02"]]), ("fluxes", ["3.2"]), ("mean", "6"),
    ("gradient_error_estimate", "nan")])
def test_each_kind_of_number_has_its_estimate(key: str, wrong: Any) -> None:
    once, twice = (Solution(TRUTH.box, count * [SNAPSHOT]) for count in (1, 2))
    both = {**SOLVED, **{k: 2 * [SOLVED[k]] for k in ("values", "gradients", "fluxes", "mean")}}
    assert solved(SOLVED, once) is solved(both, twice) is Verdict.RIGHT
    assert solved({**SOLVED, key: wrong}, once) is Verdict.WRONG
    assert solved({**both, key: [SOLVED[key], wrong]}, twice) is Verdict.WRONG
    assert solved({k: v for k, v in SOLVED.items() if k != key}, once) is Verdict.CRASHED


def test_eigenvalues_count_with_their_multiplicity() -> None:
    truth = Spectrum([known("2"), known("5"), known("5")])
    for found, expected in [([2, 5, "5.005"], Verdict.RIGHT), ([2, 5, 8], Verdict.WRONG),
                            ([2, 5], Verdict.CRASHED)]:
        assert solved({"eigenvalues": found, "error_estimate": "1e-3"}, truth) is expected


def test_a_comparison_fails_only_if_a_right_answer_is_lost() -> None:
    right, failed = ([records.Record("peaks", 1, 0, kind, "", "", 0)]
                     for kind in (Verdict.RIGHT, Verdict.FAILED))
    assert records.compare(failed, right) and not records.compare(right, failed)
