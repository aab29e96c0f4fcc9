"""The oldest versions that pyproject.toml allows, as pins for a test environment."""

import re
import tomllib

_FLOOR = re.compile(r"([\w.-]+)\s*(?:>=|==)\s*([\w.]+)")


def _normalised(name: str) -> str:
    """Package names ignore case, and treat -, _ and . alike."""
    return re.sub(r"[-_.]+", "-", name).lower()


def floors(pyproject: str) -> dict[str, str]:
    """The lowest version of each package that building or running cadesk requires."""
    settings = tomllib.loads(pyproject)
    found = {}
    for requirement in [*settings["build-system"]["requires"], *settings["project"]["dependencies"]]:
        match = _FLOOR.match(requirement)
        if match is None:
            raise ValueError(f"pyproject.toml gives no lowest version in “{requirement}”.")
        found[_normalised(match[1])] = match[2]
    return found


def oldest_pins(pyproject: str, pins: str) -> str:
    """The pins of the development environment, with each of cadesk's own requirements at its floor."""
    lowest = floors(pyproject)
    lines = [f"{name}=={version}" for name, version in lowest.items()]
    for line in pins.splitlines():
        name = line.partition("==")[0]
        if _normalised(name) not in lowest:
            lines.append(line)
    return "\n".join(lines) + "\n"
