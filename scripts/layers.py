"""usage: layers.py STAMP DEPFILE

Checks that each source includes only its own layer and those below, and that the programs include
no private header of the library. The build runs it before it compiles the library.
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

# From the bottom up. The folders of one entry may include each other.
LIBRARY = [
    "core base machine blas files artifact",
    "linalg",
    "polynomial",
    "axis",
    "indices",
    "sampling",
    "tensor",
    "formula",
    "options",
    "expansion",
    "field",
    "approximation",
    "poisson",
    "graded",
    "stochastic",
    "io",
    "requests",
    "hypercheb.hpp",
]
PROGRAMS = [
    "output",
    "process",
    "drawing",
    "papers",
    "cli",
    "study",
    "report",
    "experiments",
    "stages",
    "commands",
    "hypercheb.cpp",
]
LEVELS = {
    name: level for level, names in enumerate(LIBRARY + PROGRAMS) for name in names.split()
}

# The public paths of release 1.0 that are not in the folder of their layer.
MOVED = {"approximation/expansion.hpp": "expansion", "approximation/statistics.hpp": "expansion"}

PUBLIC, PRIVATE = "lib/include/hypercheb", "lib/src"
TREES = [PUBLIC, PRIVATE, "lib/support", "pipeline"]
GENERATED = {"hypercheb/config.hpp", "layout.hpp"}
INCLUDE = re.compile(r'\s*#\s*include\s*["<](.+?)[">]')


def layer(name: str) -> str:
    return MOVED.get(name, name.split("/")[0])


def locate(root: Path, header: str) -> tuple[str, str] | None:
    """The tree of one of our headers, and its name there."""
    if header.startswith("hypercheb/"):
        return PUBLIC, header.removeprefix("hypercheb/")
    return next(((tree, header) for tree in TREES[1:] if (root / tree / header).is_file()), None)


def complaint(root: Path, tree: str, name: str, line: str) -> str | None:
    """What is wrong with a line of a source, if anything."""
    match = INCLUDE.match(line)
    if not match or match[1] in GENERATED:
        return None
    found = None if ".." in match[1] else locate(root, match[1])
    if not found:
        return "name the header from the top of its tree" if '"' in match[0] else None
    if found[0] != PUBLIC and tree == PUBLIC:
        return "a public header may include only public ones"
    if found[0] == PRIVATE and tree == "pipeline":
        return "the programs may use only the public headers and lib/support"
    if LEVELS.get(layer(found[1]), 0) > LEVELS[layer(name)]:
        return f"{layer(found[1])} is above {layer(name)}; move what both need down"
    return None


def sources(root: Path) -> Iterator[tuple[str, str]]:
    for tree in TREES:
        for path in sorted((root / tree).rglob("*.[ch]pp")):
            name = path.relative_to(root / tree).as_posix()
            if layer(name) != "pch":
                yield tree, name


def faults(root: Path) -> Iterator[str]:
    for tree, name in sources(root):
        if layer(name) not in LEVELS:
            yield f"{tree}/{name}: error: give {layer(name)} its place in scripts/layers.py"
            continue
        lines = (root / tree / name).read_text(encoding="utf-8").splitlines()
        for number, line in enumerate(lines, 1):
            if text := complaint(root, tree, name, line):
                yield f"{tree}/{name}:{number}: error: {line.strip()}: {text}"


def escaped(path: Path) -> str:
    return re.sub(r"([ #])", r"\\\1", str(path)).replace("$", "$$")


def main(stamp: Path, depfile: Path) -> int:
    if found := list(faults(ROOT)):
        print(*found, sep="\n", file=sys.stderr)
        return 1
    paths = [ROOT / tree / name for tree, name in sources(ROOT)]
    read = paths + sorted({path.parent for path in paths})  # A new file changes its folder.
    depfile.write_text(f"{escaped(stamp)}: {' '.join(map(escaped, read))}\n", encoding="utf-8")
    if not stamp.exists():  # A new date on it would recompile the whole library.
        stamp.touch()
    return 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), Path(sys.argv[2])))
