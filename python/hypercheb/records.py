"""The plain records that a Field returns."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from ._numbers import Array, Numbers


@dataclass(frozen=True)
class Accuracy:
    """How near a function is to the true one. A member is None if the method does not measure it.

    Errors are absolute unless their name says otherwise, and are estimates, not bounds.
    """

    #: The largest error of a value.
    error_estimate: Numbers
    #: The largest absolute value seen.
    magnitude: Numbers
    #: What was asked for, relative to the magnitude.
    tolerance: float | None
    #: Whether the tolerance was met.
    converged: bool | None
    #: The error of the mean.
    mean_error_estimate: Numbers
    #: The error of each component of the gradient, away from edges.
    gradient_error_estimate: Numbers
    #: The largest error among the fluxes that were asked for.
    flux_error_estimate: Numbers
    #: A cautious root mean square of the error.
    typical_error: Numbers
    #: The root mean square of the errors of a regression's held-out predictions.
    rms_error: Numbers
    #: ‖error‖₂ / ‖f‖₂, of a function on a mesh.
    relative_l2_error: Numbers
    #: How large the error may be where the estimate does not hold.
    edge_error: Numbers
    #: The largest misfit of a boundary condition.
    boundary_residual: Numbers
    #: The largest difference from the solution that was given as ``exact``.
    true_error: Numbers
    #: The largest difference from the next higher precision, with ``check_rounding``.
    rounding_error: Numbers
    #: The evaluations of the data.
    samples: int | None
    #: Those of them that only checked the result.
    validation_samples: int | None
    #: Where the estimate of a fit holds: "box", or "bulk" for typical points.
    cover: str | None
    #: What holds a regression back: "tolerance", "rounding", "noise", "samples" or "terms".
    limited_by: str | None
    #: Whether the function has a pole. It then has a mean at best.
    is_unbounded: bool


class Estimate(NamedTuple):
    """A number or an array, and how far it may be from the truth."""

    value: Numbers
    error: Numbers


class Expansion(NamedTuple):
    """The polynomial Σ c_m ∏ φ_(m_q)(ξ_q), where ξ is x mapped from the box to [−1, 1]^dim."""

    #: The multi-indices m, one in each row.
    indices: Array
    #: The c_m, in that order.
    coefficients: Array
    #: "chebyshev" or "legendre".
    basis: str


class Conditioning(NamedTuple):
    """What rounding may have done to a solution of the hybrid method."""

    #: κ(A), the ratio of the largest eigenvalue to the least, by size.
    kappa: Numbers
    #: κ(B), of the Gram matrix of the worst rule.
    gram_kappa: float
    #: ‖β − A c‖∞ / ‖β‖∞
    residual: Numbers
    #: log₁₀ of κ(A)·κ(B), plus the digits that the integrals lost.
    digits_at_risk: float
