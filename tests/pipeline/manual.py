"""The pages of the manual, and their blocks of code as (file name, language, text)."""

import re

from programs import SOURCE

PAGES = [SOURCE / "README.md", SOURCE / "reference-data/README.md"]
PAGES += sorted(SOURCE.glob("docs/*.md"))
BLOCK = re.compile(r"^(?:<!-- file: (\S+) -->\n)?```(\w*)\n(.*?)^```", re.M | re.S)
