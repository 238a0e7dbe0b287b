"""u = exp(rate * sum of x - fade * t) under smooth operators, to the digits of quad."""

from dataclasses import dataclass
from decimal import Decimal

from case import Face, Interval, Known, Point, Snapshot, Solution, exact
from truth.laplace import Load
from truth.media import Medium
from truth.problems import Problem


@dataclass(frozen=True)
class Exponential:
    side: Interval
    dim: int
    rate: float
    fade: float = 0

    @property
    def formula(self) -> str:
        return f"exp({self.rate}*sum(i,x[i])" + (f"-{self.fade}*t)" if self.fade else ")")

    def snapshot(self, time: float, points: list[Point], faces: list[Face]) -> Snapshot:
        r, lower, upper = exact(self.rate), exact(self.side.lower), exact(self.side.upper)
        height, length = (-exact(self.fade) * exact(time)).exp(), upper - lower
        integral = ((r * upper).exp() - (r * lower).exp()) / r
        epsilons = 2 * (self.dim + 8) + self.dim * r * max(-lower, upper)
        moved = epsilons * height * (r * self.dim * upper).exp()

        def flux(face: Face) -> Known:
            slope = face.outward * r * height * (r * (upper if face.end else lower)).exp()
            return Known(slope * integral ** (self.dim - 1), Decimal(0),
                         moved * length ** (self.dim - 2))

        values = {point: height * (r * sum(map(exact, point))).exp() for point in points}
        return Snapshot(
            {point: Known(u, Decimal(0), moved) for point, u in values.items()},
            {p: self.dim * [Known(r * u, Decimal(0), moved / length)] for p, u in values.items()},
            [flux(face) for face in faces],
            Known(height * (integral / length) ** self.dim, Decimal(0), moved))

    def problem(self, words: list[str], times: list[float]) -> Problem:
        """`words` state the operator, the source, and the faces that are not Dirichlet."""
        words = ["heat" if times else "poisson", *words, "--dirichlet", self.formula]
        words += ["--initial", f"exp({self.rate}*sum(i,x[i]))"] if times else []
        words += [word for time in times for word in ("--time", repr(time))]
        return Problem(words, self.dim * [Load(Medium(self.side))], lambda points, faces: Solution(
            self.dim * [self.side], [self.snapshot(time, points, faces) for time in times or [0]]))

    def separable(self, bend: float, drift: float, spring: float) -> list[str]:
        """a_i = 1 + bend x_i^2, b_i = drift cos(x_i), and c = spring * sum of x_i^2."""
        a, b, c = f"1+{bend}*x[i]^2", f"{drift}*cos(x[i])", f"{spring}*x[i]^2"
        term = f"{self.rate}*({b}-2*{bend}*x[i]-{self.rate}*({a}))+{c}"
        return ["--diffusion", a, "--drift", b, "--reaction", f"sum(i,{c})",
                "--source", f"(sum(i,{term})-{self.fade})*{self.formula}"]

    def isotropic(self, growth: float) -> list[str]:
        """-div(a grad u) with a = exp(growth * sum of x), which separates after division by a."""
        a = f"exp({growth}*sum(j,x[j]))"
        return ["--diffusion", a,
                "--source", f"-Q*{self.rate}*({growth}+{self.rate})*{a}*{self.formula}"]
