"""A command to run, and what it should print.

Answers are Decimals, whose range and digits exceed those of every precision.
"""

from dataclasses import dataclass, field
from decimal import Decimal, getcontext
from functools import reduce
from operator import mul

getcontext().prec = 50

Point = tuple[float, ...]


def exact(number: float) -> Decimal:
    """The number that a command reads where this float is printed."""
    return Decimal(repr(float(number)))


@dataclass(frozen=True)
class Interval:
    lower: float
    upper: float

    @property
    def length(self) -> float:
        return self.upper - self.lower

    def at(self, part: float) -> float:
        """Near that part of the length, at a number of few digits."""
        return float(exact(self.lower) + Decimal(f"{part * self.length:.4g}"))


def volume(box: list[Interval]) -> Decimal:
    return reduce(mul, (exact(side.upper) - exact(side.lower) for side in box))


@dataclass(frozen=True)
class Precision:
    name: str
    epsilon: Decimal
    least: Decimal  # The least normal number.
    greatest: Decimal
    tolerances: tuple[float, ...]


SINGLE = Precision("single", Decimal(2) ** -23, Decimal(2) ** -126, Decimal(2) ** 128,
                   (1e-2, 1e-3, 1e-4, 1e-5))
DOUBLE = Precision("double", Decimal(2) ** -52, Decimal(2) ** -1022, Decimal(2) ** 1024,
                   (1e-2, 1e-4, 1e-6, 1e-8, 1e-10, 1e-12))
QUAD = Precision("quad", Decimal(2) ** -112, Decimal(2) ** -16382, Decimal(2) ** 16384,
                 (1e-3, 1e-6, 1e-12, 1e-24))


@dataclass(frozen=True)
class Variation:
    """Under the uniform measure."""

    deviation: Decimal
    sobol_first: list[float]
    sobol_total: list[float]


@dataclass(frozen=True)
class Truth:
    """What is known of a function on a box."""

    box: list[Interval]
    values: dict[Point, Decimal]
    mean: Decimal
    magnitude: Decimal  # About the largest |value|.
    # Rounding the input moves a value by up to conditioning * epsilon * magnitude.
    conditioning: float
    variation: Variation | None = None
    in_double: bool = True  # Computed in double, and not to the digits of quad.
    absolute_mean: Decimal | None = None  # About the mean of |value|; known for those of `fit`.
    bounded: bool = True  # If not, the magnitude is the mean of |value|.
    on_jump: tuple[Point, ...] = ()


@dataclass(frozen=True)
class Divergent:
    """A function with a pole that leaves it no integral."""


@dataclass(frozen=True)
class RandomTruth:
    """A random field that is `shape` times a random number of this mean and variance."""

    shape: Truth
    mean: float
    variance: float


@dataclass(frozen=True)
class UnderLaws:
    """What is known of a function of inputs with laws, in double."""

    values: dict[Point, float]
    mean: float
    variance: float
    sobol_first: list[float]  # Or none.
    sobol_total: list[float]
    quantiles: dict[float, float]


@dataclass(frozen=True)
class Face:
    axis: int  # From 0.
    end: int  # 0 is the lower one, and 1 the upper.

    @property
    def name(self) -> str:
        return f"x{self.axis + 1}_{'max' if self.end else 'min'}"

    @property
    def outward(self) -> int:
        return 2 * self.end - 1

    def place(self, box: list[Interval]) -> float:
        return box[self.axis].upper if self.end else box[self.axis].lower


@dataclass(frozen=True)
class Known:
    """A number with bounds of its own, so that a small one is not judged beside a large one."""

    value: Decimal
    doubt: Decimal  # The error of the truth itself.
    sensitivity: Decimal  # Rounding the input moves it by up to sensitivity * epsilon.


@dataclass(frozen=True)
class Snapshot:
    values: dict[Point, Known]
    gradients: dict[Point, list[Known]]
    fluxes: list[Known]  # In the order of --flux.
    mean: Known


@dataclass(frozen=True)
class Solution:
    """Of `poisson`, or of `heat` at each --time."""

    box: list[Interval]
    snapshots: list[Snapshot]


@dataclass(frozen=True)
class Spectrum:
    eigenvalues: list[Known]


@dataclass(frozen=True)
class Case:
    """The command is told of the points `told`; its saved result is asked for the others."""

    words: list[str]
    precision: Precision
    truth: Truth | Divergent | RandomTruth | UnderLaws | Solution | Spectrum
    told: list[Point]
    hidden: list[Point]
    files: dict[str, str] = field(default_factory=dict)
    atypical: list[Point] = field(default_factory=list)  # Hidden, and outside the bulk.
