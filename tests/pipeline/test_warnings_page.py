"""Each phrase that docs/warnings.md quotes must still be in a message of the sources."""

import re

from programs import SOURCE

# C++ joins neighbouring string literals into one.
LITERALS = re.compile(r'(?:"(?:[^"\\\n]|\\.)*"\s*)+')


def messages():
    for folder in ["lib", "pipeline"]:
        for path in (SOURCE / folder).rglob("*.[ch]pp"):
            code = re.sub(r"^\s*//.*|'\\?\"'", "", path.read_text(), flags=re.M)
            for literals in LITERALS.findall(code):
                yield re.sub(r'"\s*"', "", literals.strip()[1:-1])


def test_every_quoted_phrase_is_in_a_message():
    first_cells = re.findall(r"^\| (`.*?) \|", (SOURCE / "docs/warnings.md").read_text(), re.M)
    phrases = re.findall(r"`([^`]+)`", " ".join(first_cells))
    assert len(phrases) > 50
    text = "\n".join(messages())
    # … stands for a replacement field of the format.
    patterns = {p: r"\{[^{}]*\}(?: \{\})?".join(map(re.escape, p.split("…"))) for p in phrases}
    assert [phrase for phrase, pattern in patterns.items() if not re.search(pattern, text)] == []
