"""How a result shows itself: as aligned lines in a terminal, and as a table in a notebook."""

from __future__ import annotations

import html
from collections.abc import Iterable, Sequence

import numpy as np

_MOST_ITEMS = 12


def short(estimate: object) -> str:
    """Three digits, which is all that an estimate has."""
    return f"{estimate:.3g}"


def some(items: Iterable[object]) -> str:
    """The first few, with commas."""
    texts = [str(item) for item in items]
    rest = len(texts) - _MOST_ITEMS
    return ", ".join(texts[:_MOST_ITEMS]) + (f", and {rest} more" if rest > 0 else "")


def listing(values: object) -> str:
    return some(np.atleast_1d(np.asarray(values)))


class Printable:
    """A subclass gives its lines. Showing a result computes nothing costly, and never warns."""

    def _title(self) -> str:
        return f"hypercheb.{type(self).__name__}"

    def _lines(self) -> Sequence[tuple[str, object]]:
        """Each has a label and a value. One whose value is None is left out."""
        raise NotImplementedError

    def _shown(self) -> list[tuple[str, str]]:
        lines = [*self._lines(), *(("warning", text) for text in getattr(self, "warnings", ()))]
        return [(label, str(value)) for label, value in lines if value is not None]

    def __repr__(self) -> str:
        lines = self._shown()
        width = max((len(label) for label, _ in lines), default=0)
        return "\n".join([self._title(), *(f"  {label:{width}}  {text}" for label, text in lines)])

    def _repr_html_(self) -> str:
        # These classes keep Jupyter from taking a user's dollar signs for mathematics.
        left = 'style="text-align: left"'
        rows = "".join(
            f"<tr><th {left}>{html.escape(label)}</th><td {left}>{html.escape(text)}</td></tr>"
            for label, text in self._shown()
        )
        caption = f"<caption {left}>{html.escape(self._title())}</caption>"
        return f'<table class="tex2jax_ignore mathjax_ignore">{caption}{rows}</table>'
