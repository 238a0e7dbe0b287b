"""Compares what an example prints with what the manual shows, allowing for other machines.

Words and punctuation must be equal; spaces and blank lines do not count.

    Shown            Matches
    ...              as a line, any lines or none
    …                as the last word, the rest of the line: for times and counts of samples
    0.1200659973…    a number within one unit of the last digit shown; likewise 6.0152845…e-12
    3.21e-11         a number within a factor of 10. This is for estimates: up to three digits, with
                     an exponent or below 0.01. Any two under 1e-13 match, as both are only rounding
    0.313905         with four or more decimals: as many, within one unit of the last
    42, 0.5          itself

More than 12 digits without … match nothing, since the last ones differ between machines.
"""

import re
from decimal import Decimal, localcontext
from functools import cache

NUMBER = re.compile(r"(-?\d+(?:\.\d+)?)(…?)(e[-+]?\d+)?")
TOKEN = re.compile(rf"{NUMBER.pattern}|\w+|\S")
FACTOR = 10
ROUNDING = Decimal("1e-13")
PORTABLE_DIGITS = 12


def tokens(line):
    return [match.group() for match in TOKEN.finditer(line)]


def same_token(shown, printed):
    parts, printed_parts = NUMBER.fullmatch(shown), NUMBER.fullmatch(printed)
    if not parts or not printed_parts or "…" in printed:
        return shown == printed
    mantissa, is_shortened, power = parts.groups()
    ours, theirs = Decimal(mantissa + (power or "")), Decimal(printed)
    _, digits, last_place = ours.as_tuple()
    if not is_shortened and len(digits) <= 3 and (power or 0 < abs(ours) < Decimal("0.01")):
        if max(abs(ours), abs(theirs)) < ROUNDING:
            return True
        return ours * theirs > 0 and max(ours / theirs, theirs / ours) <= FACTOR
    with localcontext(prec=80):
        is_close = abs(ours - theirs) <= Decimal(1).scaleb(last_place)
    if is_shortened:
        return is_close
    if "." in mantissa and len(digits) > PORTABLE_DIGITS:
        return False
    if len(mantissa.partition(".")[2]) >= 4:
        return is_close and theirs.as_tuple().exponent == last_place
    return shown == printed


def same_line(shown, printed):
    ours, theirs = tokens(shown), tokens(printed)
    if ours[-1] == "…":
        ours, theirs = ours[:-1], theirs[:len(ours) - 1]
    return len(ours) == len(theirs) and all(map(same_token, ours, theirs))


def mismatch(shown, printed):
    """None if `printed` is what `shown` describes; or else a sentence on where they part."""
    ours, theirs = ([line.strip() for line in text.splitlines() if line.strip()]
                    for text in (shown, printed))

    @cache
    def matched(i, j):
        """How far along `ours` a match from these two lines gets; one past its end if all."""
        if i == len(ours):
            return i + (j == len(theirs))
        if ours[i] == "...":
            return max(matched(i + 1, k) for k in range(j, len(theirs) + 1))
        return matched(i + 1, j + 1) if j < len(theirs) and same_line(ours[i], theirs[j]) else i

    count = matched(0, 0)
    if count < len(ours):
        return f"this line was not printed in its place: {ours[count]}"
    return "more was printed than is shown" if count == len(ours) else None
