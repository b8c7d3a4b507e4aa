"""Inputs, each made once in the current folder."""

import itertools
import struct
import subprocess
import sys
import zipfile
from functools import cache
from pathlib import Path

from measure import CORPUS, PROGRAM, REPOSITORY

DEMO: Path = REPOSITORY / "configs/media/demo.c93"
ROBOTS: list[str] = ["90", "91", "161", "170", "212", "230", "1014", "1180"]


@cache
def c93(kind: str, frames: int) -> str:
    name: str = f"{kind}{frames}.c93"
    maker: Path = CORPUS / "../tools/make_c93.py"
    subprocess.run([sys.executable, maker, kind, name, "--frames", str(frames)], check=True, stdout=subprocess.DEVNULL)
    return name


@cache
def sci_game() -> str:
    """A game of 5,000 resources: a real demo's views and pictures over and over, and scripts."""
    subprocess.run([PROGRAM, "extract", CORPUS / "sci/fairytales-demo", "-o", "parts"], check=True, capture_output=True)
    index: bytearray = bytearray()
    volume: bytearray = bytearray()
    for kind, (name, count) in enumerate([("view", 2000), ("pic", 300), ("script", 2000), ("text", 700)]):
        bodies: list[bytes] = [path.read_bytes() for path in sorted(Path("parts").glob(f"{name}.*"))]
        for number, body in zip(range(count), itertools.cycle(bodies or [b"Hello.\0"])):
            index += struct.pack("<HI", kind << 11 | number, len(volume))
            volume += struct.pack("<4H", kind << 11 | number, len(body) + 4, len(body), 0) + body
    Path("game").mkdir()
    Path("game/RESOURCE.MAP").write_bytes(index + b"\xff" * 6)
    Path("game/RESOURCE.000").write_bytes(volume)
    return "game"


@cache
def scene(robots: int) -> str:
    """300 frames at 640x480, of a background and that many scaled Robots."""
    if not Path("room.png").exists():
        enlarge: list[str] = "--scale 2 --aspect crt -o room.png".split()
        subprocess.run([PROGRAM, "export", REPOSITORY / "configs/media/room.png", *enlarge], check=True)
    layers: list[str] = ['(source: "room.png")']
    for number in range(robots):
        source: Path = CORPUS / f"robot/{ROBOTS[number % 8]}.RBT"
        at: tuple[int, int] = (number % 4 * 110 - 60, number // 4 % 2 * 140 - 40)
        layers.append(f'(source: "{source}", at: {at}, scale: {60 + number % 8 * 9}, repeat: true)')
    name: str = f"scene{robots}.ron"
    Path(name).write_text(f"(playlist: [Scene(screen: Svga, fps: 10, length: 30, layers: [{', '.join(layers)}])])")
    return name


@cache
def archive(members: int) -> str:
    with zipfile.ZipFile(f"{members}.zip", "w") as file:
        for number in range(members):
            file.writestr(f"{number % 100}/{number}.dat", b"data")
    return f"{members}.zip"


@cache
def playlist(files: int) -> str:
    Path(f"list{files}").mkdir()
    for number in range(files):
        Path(f"list{files}/{number}.c93").symlink_to(CORPUS / "c93/generated/short_silent.c93")
    return f"list{files}"


@cache
def disc_image() -> str:
    """700 MB of zeros and our demo."""
    with open("filler", "wb") as filler:
        filler.truncate(700_000_000)
    subprocess.run(["genisoimage", "-quiet", "-J", "-o", "disc.iso", "filler", DEMO], check=True)
    return "disc.iso"
