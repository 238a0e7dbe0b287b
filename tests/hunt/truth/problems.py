"""Problems with the operator of `media`: the flags that state them, and their solutions."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from case import Face, Interval, Point, Snapshot, Solution
from truth import flows
from truth.factors import over_axes, scaled
from truth.laplace import Load
from truth.media import DIRICHLET, NEUMANN, ONE, End, Medium


@dataclass(frozen=True)
class Problem:
    words: list[str]
    loads: list[Load]  # They show where points are awkward, and which face is held.
    solve: Callable[[list[Point], list[Face]], Solution]

    @property
    def box(self) -> list[Interval]:
        return [load.medium.side for load in self.loads]


def polynomial(medium: Medium, constant: str, *coefficients: float) -> str:
    """In {x}, about the centre."""
    terms = [f"({c})*({{x}}{-medium.centre:+})" + (f"^{n}" if n > 1 else "")
             for n, c in enumerate(coefficients, 1) if c]
    return "+".join([constant] * (constant != "0") + terms) or "0"


def axis_flags(flag: str, formulas: list[str], default: str) -> list[str]:
    if len(set(formulas)) == 1 and formulas[0] != default:
        return [flag, formulas[0].format(x="x[i]")]
    return [word for k, text in enumerate(formulas, 1) if text != default
            for word in (flag, f"x{k}:" + text.format(x=f"x{k}"))]


def isotropic_formula(media: list[Medium]) -> str:
    return over_axes("prod", [m.diffusion.formula if m.isotropic else "1" for m in media])


def operator_flags(media: list[Medium], reaction: float) -> list[str]:
    """An isotropic medium needs b = c = 0 on every axis."""
    words = axis_flags("--diffusion", [m.diffusion.formula for m in media], "1")
    if any(m.isotropic for m in media):
        words = ["--diffusion", isotropic_formula(media)]
    words += axis_flags("--drift", [polynomial(m, repr(m.drift), m.pull) for m in media], "0")
    terms = [polynomial(m, m.reaction.formula, m.tilt, m.spring) for m in media]
    varying = "" if set(terms) == {"0"} else "+" + over_axes("sum", terms)
    if reaction or varying:
        words += ["--reaction", f"{reaction}{varying}"]
    periodic = [f"x{k}" for k, m in enumerate(media, 1) if m.periodic]
    if periodic:
        words += ["--periodic", "all" if len(periodic) == len(media) else ",".join(periodic)]
    return words


def condition(end: End, prefix: str, data: str) -> list[str]:
    if end in (DIRICHLET, NEUMANN):
        return ["--dirichlet" if end == DIRICHLET else "--neumann", prefix + data]
    return ["--robin", f"{prefix}{end[0]},{end[1]},{data}"]


def face_flags(media: list[Medium], data: dict[Face, str]) -> list[str]:
    """The most common condition is stated for all the faces that are not named."""
    ends = {Face(axis, end): m.ends[end] for axis, m in enumerate(media) for end in (0, 1)
            if not m.periodic}
    common = max(ends.values(), key=list(ends.values()).count, default=DIRICHLET)
    words = [] if common == DIRICHLET else condition(common, "", "0")
    for face, end in ends.items():
        if end != common or face in data:
            words += condition(end, face.name + ":", data.get(face, "0"))
    return words


def data_formula(loads: list[Load]) -> str:
    return over_axes("prod", [f"exp(-{scaled(*load.peak)}^2)" if load.peak else load.data.formula
                              for load in loads])


def held_face(loads: list[Load]) -> Face | None:
    return next((Face(k, load.held) for k, load in enumerate(loads) if load.held is not None), None)


def product(*formulas: str) -> str:
    return "*".join(formula for formula in formulas if formula != "1") or "1"


def statement(loads: list[Load], reaction: float, factor: str = "1") -> list[str]:
    """The loads, times the factor, are the data of a face if one is held, and else the source."""
    media, face = [load.medium for load in loads], held_face(loads)
    words, data = operator_flags(media, reaction), product(factor, data_formula(loads))
    if face:
        return words + face_flags(media, {face: data})
    return [*words, *face_flags(media, {}), "--source", product(data, isotropic_formula(media))]


def stationary(words: list[str], loads: list[Load], part: Callable[[], flows.Part]) -> Problem:
    return Problem(["poisson", *words], loads, lambda points, faces: Solution(
        [load.medium.side for load in loads], [flows.snapshot([part()], loads, points, faces)]))


def definite(loads: list[Load], reaction: float = 0) -> Problem:
    return stationary(statement(loads, reaction), loads, lambda: flows.steady(loads, reaction))


def indefinite(loads: list[Load], reaction: float) -> Problem:
    return stationary(statement(loads, reaction), loads, lambda: flows.indefinite(loads, reaction))


def closed(loads: list[Load]) -> Problem:
    """Plain media with no Dirichlet or Robin face. The data is 1 or an indicator on each axis."""
    shares = [f"({load.data.breaks[1]}-({load.data.breaks[0]}))"
              f"/({load.medium.side.upper}-({load.medium.side.lower}))" if load.data != ONE else "1"
              for load in loads]
    words = statement(loads, 0)
    words[-1] += f"-{over_axes('prod', shares)}"
    return stationary(words, loads, lambda: flows.without_mean(loads))


def heat(
    loads: list[Load], times: list[float], signal: flows.Signal | None, initial: bool,
    reaction: float = 0,
) -> Problem:
    """The loads drive u with the signal, if there is one. They may be its initial data too, with 1
    along a held axis."""
    media, start = [load.medium for load in loads], [replace(load, held=None) for load in loads]
    words = (statement(loads, reaction, signal.formula) if signal
             else operator_flags(media, reaction) + face_flags(media, {}))
    words += ["--initial", data_formula(start)] if initial else []
    words += [word for time in times for word in ("--time", repr(time))]

    def at(time: float, points: list[Point], faces: list[Face]) -> Snapshot:
        parts = [flows.driven(loads, reaction, time, signal)] if signal else []
        parts += [flows.released(start, reaction, time)] if initial else []
        return flows.snapshot(parts, loads, points, faces)

    return Problem(["heat", *words], loads, lambda points, faces: Solution(
        [medium.side for medium in media], [at(time, points, faces) for time in times]))
