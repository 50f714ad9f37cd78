"""tox tests the oldest release of every library that pyproject.toml allows."""

import re
import tomllib
from pathlib import Path

ROOT = Path(__file__).parents[1]


def test_every_floor_is_pinned_in_an_environment():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    tox = (ROOT / "tox.ini").read_text("utf-8")
    floors = [
        *project["dependencies"],
        *(each for extra in project["optional-dependencies"].values() for each in extra),
    ]
    assert {floor.replace(">=", "==") for floor in floors} <= set(tox.split())
    oldest = re.findall(r"oldest: (\S+)==(\S+)", tox)
    assert set(project["dependencies"]) <= {f"{name}>={version}" for name, version in oldest}
