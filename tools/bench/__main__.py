"""Runs the parts of the benchmark that are named, in a scratch folder."""

import os
import sys
import tempfile
from collections.abc import Callable

import commands
import decoders
import player

PARTS: dict[str, Callable[[], None]] = {
    "codecs": decoders.run,
    "commands": commands.against_peers,
    "growth": commands.growth,
    "player": player.against_mpv,
    "window": player.window,
    "soak": player.soak,
}


def main() -> None:
    names: list[str] = sys.argv[1:] or [name for name in PARTS if name != "soak"]
    if unknown := [name for name in names if name not in PARTS]:
        sys.exit(f"there is no part {unknown[0]}; the parts are {', '.join(PARTS)}")
    # In memory where that can be had, so that no figure is the disk's.
    with tempfile.TemporaryDirectory(dir="/dev/shm" if os.path.isdir("/dev/shm") else None) as folder:
        os.chdir(folder)
        for name in names:
            PARTS[name]()


main()
