"""Frozen distributions of scipy.stats, as the text of a law. SciPy itself is never imported."""

from __future__ import annotations

from collections.abc import Callable
from decimal import Context, Decimal, localcontext
from typing import Any

from ._numbers import QUAD_DIGITS, described, text_of
from .errors import InputError

# From the shapes, loc and scale of SciPy's family. Each parameter is a number or a formula.
_LAWS: dict[str, Callable[..., tuple[object, ...]]] = {
    "uniform": lambda loc, scale: ("uniform", loc, loc + scale),
    "norm": lambda loc, scale: ("normal", loc, scale),
    "halfnorm": lambda loc, scale: ("normal", loc, scale, loc, "inf"),
    "truncnorm": lambda a, b, loc, scale: ("normal", loc, scale, loc + a * scale, loc + b * scale),
    "beta": lambda a, b, loc, scale: ("beta", a, b, loc, loc + scale),
    "arcsine": lambda loc, scale: ("beta", 0.5, 0.5, loc, loc + scale),
    "triang": lambda c, loc, scale: ("triangular", loc, loc + c * scale, loc + scale),
}

# These start at 0, and cannot be shifted: from the shapes and the scale.
_LAWS_FROM_ZERO: dict[str, Callable[..., tuple[object, ...]]] = {
    "lognorm": lambda s, scale: ("lognormal", f"log({scale})", s),
    "loguniform": lambda a, b, scale: ("loguniform", a * scale, b * scale),
    "reciprocal": lambda a, b, scale: ("loguniform", a * scale, b * scale),
    "gamma": lambda a, scale: ("gamma", a, scale),
    "erlang": lambda a, scale: ("gamma", a, scale),
    "expon": lambda scale: ("gamma", 1, scale),
    "chi2": lambda df, scale: ("gamma", df / 2, 2 * scale),
}


def _parameters(variable: str, frozen: Any) -> list[Decimal]:
    """The shapes, then loc and scale; as decimals, so that their sums are right in quad too."""
    names = (frozen.dist.shapes or "").replace(",", " ").split() + ["loc", "scale"]
    given = {"loc": 0, "scale": 1, **dict(zip(names, frozen.args)), **frozen.kwds}
    return [Decimal(text_of(given[name], f"variables[{variable!r}]")) for name in names]


def law_text(variable: str, law: Any) -> str:
    """Such as "normal(210.0, 10.0)"."""
    if isinstance(law, str):
        return law
    if not type(getattr(law, "dist", None)).__module__.startswith("scipy.stats"):
        raise InputError(
            f"the law of {variable} is {described(law)}; give a text such as 'normal(0, 1)', or a "
            "frozen distribution such as scipy.stats.norm(0, 1)"
        )
    with localcontext(Context(prec=QUAD_DIGITS, traps=[])):
        kind, *parameters = _converted(variable, law)
    return f"{kind}({', '.join(map(str, parameters))})".replace("Infinity", "inf")


def _converted(variable: str, law: Any) -> tuple[object, ...]:
    family = law.dist.name
    if family in _LAWS:
        return _LAWS[family](*_parameters(variable, law))
    if family not in _LAWS_FROM_ZERO:
        raise InputError(
            f"the law of {variable} is {family}, which has no counterpart here. Transform another "
            f"inside the function, or choose from: {', '.join(sorted(_LAWS | _LAWS_FROM_ZERO))}"
        )
    *shapes, loc, scale = _parameters(variable, law)
    if loc != 0:
        raise InputError(
            f"the {family} law of {variable} is shifted by loc={loc}; drop that, and add it to "
            f"{variable} inside the function"
        )
    return _LAWS_FROM_ZERO[family](*shapes, scale)
