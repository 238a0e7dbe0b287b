"""An installed tree, after it has been moved, and outside programs built against it."""

import math
import os
import re
import shlex
import subprocess
from pathlib import Path

import pytest

from manual import BLOCK, PAGES
from programs import BUILD, SOURCE, cells

EXAMPLE = SOURCE / "docs/examples/approximate.cpp"


def output(*words, **environment):
    # `meson test` points LD_LIBRARY_PATH at the build folder.
    environment = {**os.environ, "LD_LIBRARY_PATH": "", **environment}
    done = subprocess.run(words, capture_output=True, text=True, env=environment)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("install")
    output("meson", "install", "-C", BUILD, "--no-rebuild", "--destdir", folder / "staged")
    return next(folder.glob("staged/**/bin")).parent.rename(folder / "moved")


def test_the_tables_rebuild_from_the_installed_files_alone(prefix):
    odd = prefix.rename(prefix.with_name("mövéd $HOME tree"))
    try:
        out = "the tables $1 à"
        words = ["reproduce", "--only", "table-8", "--out", out]
        assert "cells agree" in output(odd / "bin/hypercheb", *words)
        assert cells(out)["table-8", "dim=3 level=3", "size"] == 64
        assert str(SOURCE) not in Path(out, ".ninja/build.ninja").read_text()
    finally:
        odd.rename(prefix)


def test_a_changed_program_recomputes_what_depends_on_it(prefix):
    def recomputed():
        summary = output(prefix / "bin/hypercheb", "reproduce", "--only", "table-7", "--out", "out")
        return int(summary.split("; ")[1].split()[0])

    everything = recomputed()
    (prefix / "libexec/hypercheb/solve").touch()
    assert recomputed() == 6 + 3 + 1  # Solutions, their measurements, the report.
    with open(prefix / "libexec/hypercheb/solve", "ab") as program:
        program.write(b"another build")
    os.utime(prefix / "libexec/hypercheb/solve", (1e9, 1e9))
    assert recomputed() == 6 + 3 + 1
    next(prefix.glob("**/libhypercheb.so")).touch()
    is_shared = "libhypercheb" in output("ldd", prefix / "bin/hypercheb")
    assert recomputed() == (everything if is_shared else 0)


def test_the_installed_library_loads_the_openblas_that_it_was_built_with(prefix):
    built, installed = (
        re.search(r"libopenblas\S* => (\S+)", output("ldd", folder / "lib/libhypercheb.so"))[1]
        for folder in (BUILD, prefix)
    )
    if "/openblas-" not in built:
        pytest.skip("this system has one build of OpenBLAS")
    assert Path(installed) == Path(built)


def test_the_man_page_has_every_command(prefix):
    page = (prefix / "share/man/man1/hypercheb.1").read_text()
    assert ".SH REPRODUCE" in page and r"\-\-max\-samples" in page


def built_and_run(prefix, source, *options):
    folder = next(prefix.glob("**/pkgconfig"))
    flags = output("pkg-config", "--cflags", "--libs", "hypercheb", PKG_CONFIG_PATH=folder)
    output("c++", *options, source, *shlex.split(flags), "-o", "example")
    return output("./example", LD_LIBRARY_PATH=folder.parent)


def test_a_program_with_wide_vectors_builds_through_pkg_config(prefix):
    assert "adaptive" in built_and_run(prefix, EXAMPLE, "-std=c++20", "-march=native")


def test_the_manuals_fragments_run_with_every_public_header(prefix):
    folder = prefix / "include"
    text = "".join(f"#include <{h.relative_to(folder)}>\n" for h in sorted(folder.rglob("*.hpp")))
    text += "#include <iostream>\nint main() {\n"
    for page in PAGES:
        for _, language, block in BLOCK.findall(page.read_text()):
            if language == "cpp":
                text += "{\n" + re.sub("#include.*", "", block) + "}\n"
    Path("manual.cpp").write_text(text + "}\n")
    integral = float(built_and_run(prefix, "manual.cpp", "-std=gnu++20").split()[0])
    assert integral == pytest.approx((3 * math.expm1(1 / 3)) ** 3, rel=1e-5)


def test_a_program_builds_through_cmake(prefix):
    Path("CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.19)\nproject(mine CXX)\n"
        "find_package(hypercheb REQUIRED)\n"
        f'add_executable(mine "{EXAMPLE}")\ntarget_link_libraries(mine hypercheb::hypercheb)\n'
    )
    output("cmake", "-B", "built", "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={prefix}")
    output("ninja", "-C", "built")
    assert "adaptive" in output("built/mine")
