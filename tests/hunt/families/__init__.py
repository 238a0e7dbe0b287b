"""Each module here is a family of problems, with a function generate(random) -> Case."""

from collections.abc import Callable
from importlib import import_module
from pkgutil import iter_modules
from random import Random

from case import Case

FAMILIES: dict[str, Callable[[Random], Case]] = {
    module.name: import_module(f"{__name__}.{module.name}").generate
    for module in iter_modules(__path__)
}
