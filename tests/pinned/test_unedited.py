"""What was pinned for a release is never edited: if it fails, the product is what changed."""

import hashlib
from pathlib import Path

FOLDER = Path(__file__).parent


def test_the_pinned_files_have_their_checksums():
    recorded = dict(line.split()[::-1] for line in (FOLDER / "SHA256SUMS").read_text().splitlines())
    found = {
        str(path.relative_to(FOLDER)): hashlib.sha256(path.read_bytes()).hexdigest()
        for path in FOLDER.glob("[0-9]*/*")
        if path.is_file()
    }
    assert found and found == recorded
