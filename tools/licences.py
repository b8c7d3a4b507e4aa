"""Fails if a crate that we depend on, on any platform, cannot be had under a permissive licence."""

import json
import re
import subprocess
import sys

PERMISSIVE: frozenset[str] = frozenset(
    "0BSD Apache-2.0 BSD-2-Clause BSD-3-Clause BSL-1.0 CC0-1.0 ISC MIT MIT-0 Unicode-3.0 Unlicense Zlib".split()
)


def is_permissive(expression: str) -> bool:
    """Evaluates an SPDX expression. An exception only adds permissions, so it is ignored."""
    text: str = re.sub(r" WITH [\w.-]+", "", expression.replace("/", " OR "))
    while group := re.search(r"\(([^()]*)\)", text):
        text = text.replace(group[0], "MIT" if is_permissive(group[1]) else "other")
    choices: list[list[str]] = [choice.split(" AND ") for choice in text.split(" OR ")]
    return any(all(name.strip() in PERMISSIVE for name in choice) for choice in choices)


def main() -> None:
    command: list[str] = ["cargo", "metadata", "--locked", "--all-features", "--format-version=1"]
    packages: list[dict[str, str]] = json.loads(subprocess.check_output(command))["packages"]
    refused: list[str] = [
        f"{package['name']} {package['version']}: {package['license']}"
        for package in packages
        if not is_permissive(package["license"] or "none")
    ]
    if refused:
        sys.exit("\n  ".join(["not permissively licensed:", *refused]))
    print(f"licences: all {len(packages)} crates are permissive")


if __name__ == "__main__":
    main()
