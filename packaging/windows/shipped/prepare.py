"""The installer runs this once. Loading all of RailCap shows that this computer can run it, and
leaves the compiled files that make the first start as quick as any other."""

import importlib
import pkgutil

for name in ("railcap_engine", "railcap_gui"):
    for module in pkgutil.walk_packages(importlib.import_module(name).__path__, f"{name}."):
        if not module.name.endswith(".__main__"):
            importlib.import_module(module.name)
