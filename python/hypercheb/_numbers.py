"""Numbers on their way to the extension; extension/conversions.hpp is the other half."""

from __future__ import annotations

import numbers
import os
from decimal import Decimal, localcontext
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Union

import numpy as np

from .errors import InputError

if TYPE_CHECKING:
    from numpy.typing import NDArray

    Array = NDArray[Any]
else:
    Array = np.ndarray

#: A number or an array, whose type follows the precision: float32, float or Decimal.
Numbers = Any
#: A number, or a formula with no variable, such as "pi/2".
Constant = Union[float, Decimal, Fraction, str]
Path = Union[str, "os.PathLike[str]"]

#: Enough decimal digits for every quad number.
QUAD_DIGITS = 40


def text_of(number: object, name: str) -> str:
    """Every digit of a real number. A float stands for its shortest decimal: 0.1 is a tenth."""
    if isinstance(number, np.ndarray) and number.ndim == 0:
        number = number[()]
    if isinstance(number, str):
        return number
    if isinstance(number, (numbers.Integral, np.bool_)):
        return str(int(number))
    if isinstance(number, Fraction):
        with localcontext() as context:
            context.prec = QUAD_DIGITS
            return str(Decimal(number.numerator) / number.denominator)
    if isinstance(number, (float, np.float32, np.float16)):
        return repr(float(number))
    if isinstance(number, (numbers.Real, Decimal)):
        return str(number)
    raise InputError(f"`{name}` needs a real number, not {described(number)}")


def described(value: object) -> str:
    """A few words on a value that is refused."""
    if isinstance(value, np.ndarray):
        return f"an array of shape {value.shape}"
    return "None" if value is None else f"a value of type {type(value).__name__}"


def as_array(values: object, precision: str, name: str) -> Array:
    """Real numbers in any shape, as the extension reads them: floats, or for quad their texts."""
    if values is None:
        raise InputError(f"{name}: real numbers are needed, not None")
    try:
        array = np.asanyarray(values)
        if array.dtype.kind not in "biufOU":
            raise TypeError(f"they are of type {array.dtype}")
        if precision == "quad":
            texts = [text_of(item, name) for item in np.asarray(array).flat]
            converted = np.array(texts, dtype=object).reshape(array.shape)
        else:
            with np.errstate(over="ignore"):  # The library refuses what is not finite.
                converted = np.asarray(array, np.float32 if precision == "single" else np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{name}: an array of real numbers is needed ({error})") from None
    if hasattr(array, "mask") and np.any(array.mask):
        converted = converted.copy()
        converted[array.mask] = not_a_number(precision)
    return converted


def not_a_number(precision: str) -> object:
    return "nan" if precision == "quad" else np.nan


def encoded(text: str) -> bytes:
    """A name or a path for the library, which would cut it short at a null character."""
    if "\0" in text:
        raise InputError(f"{text!r} has a null character; remove it")
    return text.encode("utf-8", "surrogateescape")


def path_of(path: Path) -> bytes:
    """An absolute path, so that "-" is a file and a change of folder does no harm."""
    if not isinstance(path, (str, os.PathLike)) or not os.fspath(path):
        raise InputError(f"the name of a file is needed, not {described(path)} or an empty one")
    return encoded(os.path.join(os.getcwd(), os.fsdecode(path)))
