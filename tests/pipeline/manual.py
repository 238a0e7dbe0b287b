"""The pages of the manual, their blocks of code, and the results that they show."""

import re
from typing import NamedTuple

from programs import SOURCE

PAGES = [SOURCE / "README.md", SOURCE / "reference-data/README.md"]
PAGES += sorted(SOURCE.glob("docs/**/*.md"))
# Its groups are the name of the file that the block stands for, its language, and its text.
BLOCK = re.compile(r"^(?:<!-- file: (\S+) -->\n)?```(\w*)\n(.*?)^```", re.M | re.S)


class Block(NamedTuple):
    file: str | None
    language: str
    text: str
    shown: str | None = None  # What the page says that it prints.


def blocks(markdown):
    """A `text` block right after a `sh` or `python` block is not listed, but is its `shown`."""
    found, end = [], 0
    for match in BLOCK.finditer(markdown):
        block = Block(*match.groups())
        last = found[-1] if found and not markdown[end:match.start()].strip() else None
        is_run = last and last.language in ["sh", "python"] and not last.file
        if is_run and last.shown is None and block.language == "text" and not block.file:
            found[-1] = last._replace(shown=block.text)
        else:
            found.append(block)
        end = match.end()
    return found
