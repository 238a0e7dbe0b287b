"""What an installed package must do with no checkout."""

import json
import subprocess
import sys
from pathlib import Path

import hypercheb as hc

EXIT_TIME = 0.1200659973  # At the centre of the cube of ten dimensions, by its heat kernel.

package = Path(hc.__file__).parent
assert package.is_relative_to(sys.prefix) and (package / "py.typed").exists()

study = hc.reproduce("paper", only="table-6")
print(study)
assert study.agree and study.archives[0].is_relative_to(package)

u = hc.poisson(dim=10, source=1)
print(u)
assert u.converged and abs(u(0) - EXIT_TIME) < 1e-10

u.save("u.h5")
printed = json.loads(subprocess.check_output(["hypercheb", "eval", "u.h5", "--at=0", "--json"]))
assert printed["values"] == [u(0)]
subprocess.run(["hypercheb", "reproduce", "paper", "--fresh", "--out=tables"], check=True)
