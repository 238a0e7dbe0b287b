"""What Meson makes of a parent project, and of other systems' packages. Nothing is built."""

import os
import re
import shlex
import subprocess
from pathlib import Path

import pytest

from programs import BUILD, SOURCE

LEAN = ["-Dmpi=disabled", "-Dquad=disabled"]


def call(*words, succeeds=True, **env):
    done = subprocess.run(words, capture_output=True, text=True, env={**os.environ, **env})
    assert (done.returncode == 0) == succeeds, done.stdout + done.stderr
    return done.stdout + done.stderr


def test_a_parent_project_gets_an_optimised_library_and_programs_on_demand():
    Path("subprojects").mkdir()
    Path("subprojects/hypercheb").symlink_to(SOURCE)
    Path("mine.cpp").touch()
    Path("meson.build").write_text("""
project('parent', 'cpp', default_options: ['cpp_std=gnu++20'])
guest = subproject('hypercheb')
executable('mine', 'mine.cpp', dependencies: dependency('hypercheb'))
run_target('study', command: [guest.get_variable('hypercheb'), 'reproduce', '--out', 'tables'])
""")
    call("meson", "setup", "built", *(flag.replace("-D", "-Dhypercheb:") for flag in LEAN))
    by_default = call("ninja", "-C", "built", "-t", "commands", "all")
    levels = {
        line.split()[-1].split("/")[-1]: re.findall(r" -O(\w)", line)[-1]
        for line in by_default.splitlines()
        if line.endswith(".cpp") and " -c " in line
    }
    assert levels.pop("mine.cpp") == "0"
    assert "tree_kernel.cpp" in levels and set(levels.values()) == {"2"}
    assert "pipeline" not in by_default
    on_demand = call("ninja", "-C", "built", "-t", "commands", "study")
    assert "pipeline/hypercheb " in on_demand and "pipeline/solve " in on_demand


class Packages:
    """A copy of this machine's pkg-config files, to be changed."""

    def __init__(self):
        self.folder = Path("pkgconfig").resolve()
        self.folder.mkdir()
        usual = call("pkg-config", "--variable=pc_path", "pkg-config").strip()
        for place in f"{os.environ.get('PKG_CONFIG_PATH', '')}:{usual}".split(":"):
            for file in Path(place).glob("*.pc"):
                if file.exists() and not (self.folder / file.name).exists():
                    (self.folder / file.name).write_bytes(file.read_bytes())
        self.env = {"CPPFLAGS": "", "LDFLAGS": "", "CMAKE": "false", "PKG_CONFIG_PATH": ""}

    def remove(self, name):
        """Its headers and libraries stay where the compiler finds them."""
        if not (self.folder / f"{name}.pc").exists():
            return
        self.env["CPPFLAGS"] += " " + call("pkg-config", "--cflags", name).strip()
        self.env["LDFLAGS"] += " " + call("pkg-config", "--libs-only-L", name).strip()
        for variant in self.folder.glob(f"{name}*.pc"):
            variant.unlink()

    def replace(self, name, version, flags=""):
        for variant in self.folder.glob(f"{name}*.pc"):
            variant.unlink()
        text = f"Name: {name}\nDescription: -\nVersion: {version}\nCflags: {flags}\n"
        (self.folder / f"{name}.pc").write_text(text)

    def configure(self, succeeds):
        words = ["meson", "setup", "built", SOURCE, "-Dprograms=disabled", *LEAN]
        return call(*words, succeeds=succeeds, PKG_CONFIG_LIBDIR=self.folder, **self.env)


def test_openblas_and_hdf5_are_found_without_pkg_config():
    packages = Packages()
    for name in ["openblas", "lapacke", "hdf5"]:
        packages.remove(name)
    log = packages.configure(succeeds=True)
    assert re.search("Library openblaso? found: YES", log) and "Library hdf5 found: YES" in log


def test_an_old_xxhash_is_refused():
    packages = Packages()
    packages.replace("libxxhash", "0.7.4")
    assert ">=0.8" in packages.configure(succeeds=False)


@pytest.mark.parametrize("version", ["1.10.6", "1.12.0"])
def test_an_old_hdf5_is_refused(version):
    Path("old").mkdir()
    parts = zip(["MAJOR", "MINOR", "RELEASE"], version.split("."))
    Path("old/H5public.h").write_text("".join(f"#define H5_VERS_{n} {v}\n" for n, v in parts))
    packages = Packages()
    packages.replace("hdf5", version, f"-I{Path('old').resolve()}")
    assert f"HDF5 {version} is too old" in packages.configure(succeeds=False)


def test_a_caller_with_another_series_of_eigen_does_not_compile():
    config = (BUILD / "lib/include/hypercheb/config.hpp").read_text()
    Path("hypercheb").mkdir()
    Path("hypercheb/config.hpp").write_text(re.sub(r"(EIGEN_MAJOR_VERSION) \d+", r"\1 9", config))
    flags = shlex.split(call("pkg-config", "--cflags", "eigen3"))
    words = ["c++", "-std=c++20", "-fsyntax-only", "-I.", *flags, "-x", "c++"]
    message = call(*words, SOURCE / "lib/include/hypercheb/core/real.hpp", succeeds=False)
    assert "compile with that series of Eigen" in message
