"""Timing programs in turn, and printing tables."""

import os
import shutil
import statistics
import subprocess
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

PROGRAM: str = os.environ["RETROPLAY"]
CORPUS: Path = Path(os.environ["RETROPLAY_CORPUS"])
REPOSITORY: Path = Path(__file__).resolve().parents[2]
ONE_CORE: str = "taskset -c 0 "
TWO_CORES: str = "taskset -c 0,1 "


@dataclass(frozen=True)
class Cost:
    seconds: float
    bytes_written: int


def cost(command: str) -> Cost:
    """Runs a command, whose output goes in the folder `out`."""
    shutil.rmtree("out", ignore_errors=True)
    os.mkdir("out")
    words: list[str] = [PROGRAM if word == "retroplay" else word for word in command.split()]
    began: float = time.perf_counter()
    subprocess.run(words, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True)
    seconds: float = time.perf_counter() - began
    written: int = sum(path.stat().st_size for path in Path("out").rglob("*"))
    return Cost(seconds, written)


def peak_mib(command: str) -> float:
    """By GNU time, since a child of this process starts with this process's own peak."""
    cost(f"/usr/bin/time -f %M -o peak {command}")
    return int(Path("peak").read_text()) / 1024


def in_turn(commands: Sequence[str], rounds: int = 7) -> list[list[Cost]]:
    """The costs of each round, in which every command runs once. A first round warms the caches."""
    return [[cost(command) for command in commands] for _ in range(rounds + 1)][1:]


def spread(values: Iterable[float], unit: str = "", digits: int = 1) -> str:
    """The median, with the least and the greatest."""
    ordered: list[float] = sorted(values)
    return f"{statistics.median(ordered):.{digits}f}{unit} ({ordered[0]:.{digits}f} to {ordered[-1]:.{digits}f})"


def table(*headings: str) -> None:
    print()
    row(*headings)
    print("|" + "---|" * len(headings))


def row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)
