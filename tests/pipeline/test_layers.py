"""The build's check of the order of the layers, and the library's silence about flags."""

import importlib.util
import re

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
