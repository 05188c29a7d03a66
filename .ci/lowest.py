"""Print the lowest versions that pyproject.toml allows, as requirements for pip."""

import tomllib
from pathlib import Path

stated = tomllib.loads(Path("pyproject.toml").read_text(encoding="utf-8"))
project, extras = stated["project"], stated["project"]["optional-dependencies"]
for group in (
    stated["build-system"]["requires"],
    project["dependencies"],
    extras["stats"],
    extras["postgres"],
    extras["mariadb"],
):
    for requirement in group:
        print(requirement.replace(">=", "=="))
