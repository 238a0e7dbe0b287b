"""The order of the layers, the names of types, and the library's silence about flags."""

import importlib.util
import re
from collections import Counter

import pytest

from programs import SOURCE

SPEC = importlib.util.spec_from_file_location("layers", SOURCE / "scripts/layers.py")
layers = importlib.util.module_from_spec(SPEC)
SPEC.loader.exec_module(layers)

HEADERS = ["lib/src/poisson/probes.hpp", "lib/src/core/text.hpp", "pipeline/report/cell.hpp"]


def faults(root, source, header):
    for name in HEADERS + [source]:
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(f'#include "{header}"\n' if name == source else "")
    return list(layers.faults(root))


@pytest.mark.parametrize("source, header, words", [
    ("pipeline/commands/a.cpp", "core/text.hpp", "only the public headers"),
    ("pipeline/commands/a.cpp", "../../lib/src/core/text.hpp", "from the top"),
    ("pipeline/study/a.cpp", "report/cell.hpp", "report is above study"),
    ("lib/src/field/a.cpp", "poisson/probes.hpp", "poisson is above field"),
    ("lib/src/field/a.cpp", "hypercheb/io/file.hpp", "io is above field"),
    ("lib/include/hypercheb/io/a.hpp", "core/text.hpp", "only public ones"),
    ("lib/src/novel/a.cpp", "core/text.hpp", "give novel its place"),
])
def test_an_include_out_of_order_is_named(tmp_path, source, header, words):
    [fault] = faults(tmp_path, source, header)
    assert fault.startswith(source) and words in fault


def test_an_include_from_below_passes(tmp_path):
    assert faults(tmp_path, "lib/src/poisson/a.cpp", "core/text.hpp") == []


def test_the_umbrella_header_has_every_other():
    folder = SOURCE / layers.PUBLIC
    listed = set(re.findall(r'"hypercheb/(.*)"', (folder / "hypercheb.hpp").read_text()))
    assert listed == {str(path.relative_to(folder)) for path in folder.glob("*/*.hpp")}


def test_no_text_of_the_library_names_a_flag():
    flag = re.compile(r'"[^"\n]*(?<![-\w])--[a-z][^"\n]*"')
    sources = (SOURCE / "lib").rglob("*.[ch]pp")
    assert [text for path in sources for text in flag.findall(path.read_text())] == []


def linked_types(path):
    """The full names of those that a source defines outside any unnamed namespace."""
    scopes = []
    for line in path.read_text().splitlines():
        if opened := re.fullmatch(r"namespace ?([\w:]*) {", line):
            scopes.append(opened[1])
        elif line.startswith("}  // namespace"):
            scopes.pop()
        elif all(scopes) and (defined := re.match(r"(?:struct|class) (\w+) (?:final )?[:{]", line)):
            yield "::".join(scopes + [defined[1]])


def test_no_two_types_share_a_name():
    """The linker would silently give both the same destructor."""
    paths = [path for tree in ["lib", "pipeline", "python"]
             for path in (SOURCE / tree).rglob("*.[ch]pp")]
    counts = Counter(name for path in paths for name in linked_types(path))
    assert "hypercheb::Box" in counts and [name for name in counts if counts[name] > 1] == []
