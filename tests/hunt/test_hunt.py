"""A short seeded hunt, through the programs of the build folder."""

import os
from pathlib import Path

import pytest

from families import FAMILIES
from hunt import BUILD
from judge import Verdict
from runner import Runner

PROGRAM = Path(os.environ.get("HYPERCHEB_BUILD", BUILD)).resolve() / "pipeline/hypercheb"
SEED, CASES = 1, 10


@pytest.mark.parametrize("family", sorted(FAMILIES))
def test_no_answer_is_confidently_wrong(family: str, tmp_path: Path) -> None:
    runner = Runner(PROGRAM, tmp_path, timeout=600)
    found = [runner.run(family, SEED, number) for number in range(CASES)]
    # A build without quad refuses those cases, and says how to get it.
    found = [record for record in found if "-Dquad=enabled" not in record.reason]
    assert not [str(record) for record in found if record.is_bad]
    if family == "smooth":
        assert sum(record.verdict is Verdict.RIGHT for record in found) >= len(found) - 1
