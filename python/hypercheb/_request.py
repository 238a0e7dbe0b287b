"""Keywords, as the settings that the command line would give. The library reads and checks both."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from . import _core
from ._keywords import (
    axis_name,
    fields_in,
    is_list,
    listed,
    precision_named,
    require_same_axes,
    unlabelled,
)
from ._laws import law_text
from ._numbers import encoded, path_of, text_of
from ._sampler import Sampler, with_time
from .errors import InputError
from .field import Field


class Request:
    """The keywords of a call that are not None. extension/arguments.hpp reads it."""

    def __init__(
        self, keywords: Mapping[str, Any], has_time: bool = False, infers_dim: bool = True
    ) -> None:
        self.settings: list[tuple[str, bytes]] = []
        #: The functions that no text can state, by the words that stand for them.
        self.data: dict[str, _core.Field | Sampler] = {}
        self._given = {
            name: unlabelled(name, value) for name, value in keywords.items() if value is not None
        }
        self._has_time = has_time
        self._infers_dim = infers_dim
        self._vectorized = bool(self._given.pop("vectorized", True))
        self.precision = self._choose_precision()
        for name, value in self._given.items():
            reader = _READERS.get(name, Request._plain)
            for text in reader(self, name, value):
                self.add(_SETTINGS.get(name, name), text)
        require_same_axes(fields_in(self._given), self._given.get("variables", ()))
        if self._has_one_interval():
            self.add("dim", "1")

    def add(self, name: str, text: str) -> None:
        self.settings.append((name, encoded(text)))

    def sampler(self, function: Callable[..., Any], option: str) -> Sampler:
        sampler = Sampler(function, option, self.precision, self._vectorized)
        if self._has_time and option != "initial":
            sampler.timed = with_time(function)
        if sampler.has_time and option in ("diffusion", "drift", "reaction"):
            raise InputError(f"`{option}` cannot depend on the time; let it take only the points")
        return sampler

    def _choose_precision(self) -> str:
        """By default, that of a field among the data."""
        precision = self._given.pop("precision", None)
        if precision is None:
            precision = next((field.precision for field in fields_in(self._given)), None)
        if precision is None:
            return "double"
        word = precision_named(precision)
        self.add("precision", word)
        return word

    def _has_one_interval(self) -> bool:
        """Whether the box is [(lower, upper)], and nothing else gives the dimension."""
        box = self._given.get("box")
        is_open = self._infers_dim and not self._given.keys() & {"dim", "input"}
        return is_open and is_list(box) and len(listed(box)) == 1

    def _datum(self, option: str, value: Any) -> str:
        if not callable(value):
            return text_of(value, option)
        word = f"<{option} {len(self.data) + 1}>"
        self.data[word] = value._core if isinstance(value, Field) else self.sampler(value, option)
        return word

    # Each reader gives the values of a flag: one, or one for each time that it is repeated.

    def _plain(self, name: str, value: Any) -> list[str]:
        return [text_of(value, name)]

    def _flag(self, name: str, value: Any) -> list[str]:
        return ["true"] if value else []

    def _path(self, name: str, value: Any) -> list[str]:
        return [os.fsdecode(path_of(value))]

    def _joined(self, name: str, value: Any) -> list[str]:
        return [",".join(self._repeated(name, value))]

    def _repeated(self, name: str, value: Any) -> list[str]:
        return [text_of(item, name) for item in listed(value)]

    def _single(self, name: str, value: Any) -> list[str]:
        return [self._datum(name, value)]

    def _named(self, name: str, value: Any) -> list[str]:
        if is_list(value):
            raise InputError("several functions need names; give a dict, as {'u': 'x + y'}")
        if not isinstance(value, Mapping):
            return [self._datum(name, value)]
        for key in value:
            self.add("function_names", str(key))
        return [self._datum(name, item) for item in value.values()]

    def _constants(self, name: str, value: Any) -> list[str]:
        if not isinstance(value, Mapping):
            return self._repeated(name, value)
        return [f"{key}={text_of(item, name)}" for key, item in value.items()]

    def _variables(self, name: str, value: Any) -> list[str]:
        if not isinstance(value, Mapping) or not value:
            raise InputError("`variables` needs laws by name, such as {'E': 'normal(210, 10)'}")
        return [f"{key}={law_text(key, law)}" for key, law in value.items()]

    def _box(self, name: str, value: Any) -> list[str]:
        if isinstance(value, str):
            return [value]
        items = listed(value)
        intervals = [listed(item) for item in items] if any(map(is_list, items)) else [items]
        if any(len(interval) != 2 for interval in intervals):
            raise InputError("`box` needs (lower, upper) for every axis, or such a pair for each")
        if any(end in (-np.inf, np.inf) for ends in intervals for end in ends if np.isscalar(end)):
            raise InputError("`box` must be finite; an unbounded input needs a law, in `variables`")
        return [",".join(":".join(self._repeated(name, ends)) for ends in intervals)]

    def _points(self, name: str, value: Any) -> list[str]:
        items = listed(value)
        has_one_axis = (
            self._given.get("dim") == 1
            or self._has_one_interval()
            or len(self._given.get("variables", ())) == 1
        )
        rows = items if has_one_axis or any(map(is_list, items)) else [items]
        return [",".join(self._repeated(name, row)) for row in rows if listed(row)]

    def _by_axis(self, name: str, value: Any) -> list[str]:
        if isinstance(value, Mapping):
            return [f"{axis_name(k, name)}:{self._datum(name, f)}" for k, f in value.items()]
        if is_list(value):
            return ["each:" + ",".join(self._datum(name, item) for item in listed(value))]
        return [self._datum(name, value)]

    def _by_face(self, name: str, value: Any) -> list[str]:
        def condition(data: Any) -> str:
            if name == "robin":
                return self._robin(data)
            if is_list(data):
                raise InputError(f"`{name}` needs a datum or a dict by face, not a list")
            return self._datum(name, data)

        if isinstance(value, Mapping):
            return [f"{face}:{condition(data)}" for face, data in value.items()]
        return [condition(value)]

    def _robin(self, value: Any) -> str:
        if isinstance(value, str):
            return value
        parts = listed(value)
        if len(parts) != 3 or any(map(callable, parts[:2])):
            raise InputError("`robin` needs (alpha, beta, g), where alpha and beta are constants")
        return ",".join(self._datum("robin", part) for part in parts)

    def _axes(self, name: str, value: Any) -> list[str]:
        if isinstance(value, (bool, np.bool_)):
            return ["all"] if value else []
        if any(isinstance(item, (bool, np.bool_)) for item in listed(value)):
            raise InputError(f"`{name}` needs the axes themselves, as ['x2'], not a mask")
        axes = [axis_name(axis, name) for axis in listed(value)]
        return [",".join(axes)] if axes else []

    def _breakpoints(self, name: str, value: Any) -> list[str]:
        if not isinstance(value, Mapping):
            return self._repeated(name, value)
        return [
            f"{axis_name(axis, name)}:{place}"
            for axis, places in value.items()
            for place in self._repeated(name, places)
        ]

    def _columns(self, name: str, value: Any) -> list[str]:
        if any(isinstance(k, (int, np.integer)) and k < 0 for k in listed(value)):
            raise InputError(f"`{name}` counts from 0, and takes no negative number")
        words = [f"#{k + 1}" if isinstance(k, (int, np.integer)) else k for k in listed(value)]
        return self._joined(name, words)


_READERS: dict[str, Callable[[Request, str, Any], list[str]]] = {
    name: reader
    for names, reader in [
        ("check_rounding with_weights", Request._flag),
        ("input runs", Request._path),
        ("weights correlation_length", Request._joined),
        ("time flux outputs", Request._repeated),
        ("source reaction initial exact mean median", Request._single),
        ("function", Request._named),
        ("let", Request._constants),
        ("variables", Request._variables),
        ("box", Request._box),
        ("at", Request._points),
        ("diffusion drift", Request._by_axis),
        ("dirichlet neumann robin", Request._by_face),
        ("periodic", Request._axes),
        ("breakpoint", Request._breakpoints),
        ("x_columns y_columns", Request._columns),
    ]
    for name in names.split()
}
_SETTINGS = {"variables": "variable"}
