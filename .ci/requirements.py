"""Print what to install for one of the checks' environments: `newest` or `lowest`."""

import sys
import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text("utf-8"))["project"]
if sys.argv[1] == "lowest":
    wanted = [line.replace(">=", "==", 1) for line in project["dependencies"]]
else:
    wanted = [line for line in project["dependencies"] if not line.startswith("pyNastran")]
    wanted += ["numpy>=2", *project["optional-dependencies"]["test"]]
print("\n".join(wanted))
