"""Follows requirements through to everything that they need, on any system."""

from collections.abc import Iterable, Mapping
from importlib.metadata import Distribution

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name


def follow(
    wanted: Iterable[str], available: Iterable[Distribution], system: Mapping[str, str]
) -> tuple[list[Distribution], list[str]]:
    """The distributions that are needed, and the requirements that none of them meets.

    `system` holds the environment markers that differ from this machine's.
    """
    by_name = {canonicalize_name(item.name): item for item in available}
    needed: dict[tuple[str, str], Distribution] = {}
    unmet: list[str] = []
    waiting = [(text, "") for text in wanted]
    while waiting:
        text, extra = waiting.pop()
        requirement = Requirement(text)
        if requirement.marker and not requirement.marker.evaluate({**system, "extra": extra}):
            continue
        name = canonicalize_name(requirement.name)
        found = by_name.get(name)
        if found is None or found.version not in requirement.specifier:
            unmet.append(f"{requirement.name}{requirement.specifier}")
            continue
        for extra in ("", *requirement.extras):
            if (name, extra) not in needed:
                needed[name, extra] = found
                waiting += [(text, extra) for text in found.requires or ()]
    return [found for (_, extra), found in sorted(needed.items()) if not extra], sorted(set(unmet))
