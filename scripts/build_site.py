"""usage: build_site.py FOLDER

Builds the manual as a site in FOLDER/html. The pages are the Markdown of the checkout, the menu is
the README's list of them, and the two references are made from the sources.
"""

import os
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
HEADERS = ROOT / "lib/include"
TREES = ["docs", "reports", "reference-data"]
FILES = ["CHANGELOG.md", "CITATION.cff", "LICENSE", "scripts/install-packages", "scripts/layers.py"]
PYTHON_TOPICS = {
    "fitting": "Fits",
    "equations": "Equations",
    "companions": "Random coefficients and hydrogen",
    "field": "Field",
    "records": "Accuracy and other records",
    "results": "Other results",
    "files": "Files",
    "stages": "The paper's stages",
    "studies": "Studies",
    "sklearn": "scikit-learn",
    "errors": "Errors and warnings",
    "limits": "Limits",
}


def directive(name: str, argument: str, *lines: str) -> str:
    return "\n".join([f"\n\n```{{{name}}} {argument}", *lines, "```\n"])


def rst(title: str, body: str) -> str:
    return f"{title}\n{'=' * len(title)}\n\n{body}"


def menus(readme: str) -> Iterator[str]:
    """Each row of the table under "Manual" is a group of pages."""
    table = readme.split("## Manual")[1]
    for caption, links in re.findall(r"^\| (\w[^|]*) \| (\[.*) \|$", table, re.M):
        pages = re.findall(r"\]\(([^)#]+)\.md\)", links)
        yield directive("toctree", "", ":hidden:", f":caption: {caption}", *pages)
    yield directive("toctree", "", ":hidden:", ":caption: Reference", "python/index", "cpp/index")


def copy_pages(source: Path) -> None:
    for tree in TREES:
        shutil.copytree(ROOT / tree, source / tree)
    (source / "scripts").mkdir()
    for name in FILES:
        shutil.copy(ROOT / name, source / name)
    for name in ["conf.py", "scorer.js", "style.css"]:
        shutil.copy(ROOT / "docs/site" / name, source)
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    (source / "index.md").write_text(readme + "".join(menus(readme)), encoding="utf-8")
    for page, children in [("gallery", "gallery/*"), ("studies", "../reports/*/report")]:
        with (source / f"docs/{page}.md").open("a", encoding="utf-8") as file:
            file.write(directive("toctree", "", ":hidden:", ":glob:", children))


def write_reference(folder: Path, title: str, pages: dict[str, str]) -> None:
    folder.mkdir()
    menu = ".. toctree::\n   :maxdepth: 1\n\n" + "".join(f"   {name}\n" for name in pages)
    for name, text in {"index": rst(title, menu), **pages}.items():
        (folder / f"{name}.rst").write_text(text, encoding="utf-8")


def python_pages() -> Iterator[tuple[str, str]]:
    options = "   :members:\n   :inherited-members: tuple, BaseException, Sequence, BaseEstimator\n"
    for module, title in PYTHON_TOPICS.items():
        yield module, rst(title, f".. automodule:: hypercheb.{module}\n{options}")


def cpp_pages() -> Iterator[tuple[str, str]]:
    for header in sorted(HEADERS.glob("hypercheb/*/*.hpp")):
        name = header.relative_to(HEADERS / "hypercheb").as_posix()
        opening = re.match(r"(// .*\n)*", header.read_text(encoding="utf-8"))
        summary = re.sub(r"([|*`_])", r"\\\1", opening[0].replace("// ", "")) if opening else ""
        body = f"{summary}\n.. doxygenfile:: hypercheb/{name}\n"
        yield name.replace("/", "-").removesuffix(".hpp"), rst(name, body)


def inline_imports(style: Path) -> None:
    """Debian's theme imports from /javascript, which only Debian's own web servers provide."""
    def imported(found: re.Match[str]) -> str:
        path = Path("/usr/share") / found[1]
        return path.read_text(encoding="utf-8") if path.exists() else ""

    text = style.read_text(encoding="utf-8")
    style.write_text(re.sub(r"@import url\(/(javascript/.*?)\);", imported, text), encoding="utf-8")


def main(folder: Path) -> int:
    source = folder / "source"
    shutil.rmtree(folder, ignore_errors=True)
    copy_pages(source)
    write_reference(source / "python", "Python reference", dict(python_pages()))
    write_reference(source / "cpp", "C++ reference", dict(cpp_pages()))
    environment = {**os.environ, "HYPERCHEB_HEADERS": str(HEADERS)}
    subprocess.check_call(["doxygen", ROOT / "docs/site/Doxyfile"], cwd=folder, env=environment)
    sphinx = [sys.executable, "-m", "sphinx", "-q", "-W", "--keep-going", "-d", "doctrees"]
    code = subprocess.call([*sphinx, "source", "html"], cwd=folder)
    for style in folder.glob("html/_static/styles/*.css"):
        inline_imports(style)
    print(f"The site is {folder / 'html/index.html'}")
    return code


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve()))
