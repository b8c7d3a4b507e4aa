"""The player from outside, by its screen, its speaker and its process.

The corpus comes with `measure-player`, whose means of watching a desktop are used here too.
"""

import json
import runpy
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import inputs
from measure import CORPUS, PROGRAM, REPOSITORY, row, spread, table

MEASURE_PLAYER: Path = CORPUS / "../bin/measure-player"
OURS: list[str] = [PROGRAM, "--fullscreen", "--renderer", "software"]
MPV: list[str] = ["mpv", "--no-config", "--vo=x11", "--fs"]
FIGURES: dict[str, str] = {
    "first_picture_ms": "first picture, ms",
    "step_ms": "step, ms",
    "late_back_step_ms": "back-step late in the file, ms",
    "forward_60s_ms": "jump of 60 s, ms",
    "cpu_percent": "processor while playing, %",
    "peak_mib": "peak memory, MiB",
    "sound_after_picture_ms": "sound after picture, ms",
    "frames_missed": "frames missed",
}
VIEWS: list[str] = ["structure", "motion", "pages", "difference", "planes", "palette"]


def against_mpv() -> None:
    def measure(player: list[str]) -> dict[str, float | None]:
        return json.loads(subprocess.check_output([MEASURE_PLAYER, "--", *player, "{}"], stderr=subprocess.DEVNULL))

    rounds: list[list[dict[str, float | None]]] = [[measure(OURS), measure(MPV)] for _ in range(3)]
    table("The player", "Ours", "mpv")
    for key, name in FIGURES.items():
        columns: list[list[Any]] = [[figures[side][key] for figures in rounds] for side in (0, 1)]
        row(name, *("fails" if None in values else spread(values) for values in columns))


def on_desktop(geometry: str, function: str, *arguments: str) -> None:
    """Runs a function of this file on a private desktop."""
    desktop: Path = REPOSITORY / "tools/with-desktop"
    subprocess.run([desktop, "-g", geometry, sys.executable, __file__, function, *arguments], check=True)


def window() -> None:
    table("In a 1280x720 window", "From the key to the screen")
    on_desktop("1280x720", "time_keys", inputs.sci_game(), inputs.c93("sync", 16384))


def soak() -> None:
    on_desktop("1024x768", "play_long", inputs.c93("sync", 15200))


def memory_mib(pid: int, field: str) -> float:
    return int(Path(f"/proc/{pid}/status").read_text().split(f"{field}:")[1].split()[0]) / 1024


def time_keys(game: str, long_movie: str) -> None:
    desktop: Any = runpy.run_path(str(MEASURE_PLAYER))["Desktop"]()

    def latency(key: str, area: tuple[int, int, int, int] = (0, 0, 400, 24)) -> float:
        """Milliseconds until the key changes that area, which by default holds the frame's number."""
        time.sleep(0.15)
        before, pressed = desktop.greens(*area), time.perf_counter()
        desktop.press(key)
        while desktop.greens(*area) == before and time.perf_counter() < pressed + 5:
            time.sleep(0.0005)
        return (time.perf_counter() - pressed) * 1000

    def playing(arguments: list[str], work: Callable[[int], Any]) -> Any:
        with subprocess.Popen([*OURS, "--paused", *arguments]) as player:
            time.sleep(1.5)
            try:
                return work(player.pid)
            finally:
                player.kill()

    def step_views(_: int) -> None:
        for view in VIEWS:
            latency("d")
            row(f"a step in the {view} view", spread((latency(key) for key in ["period"] * 8 + ["comma"] * 7), " ms"))

    def seek_about(pid: int) -> None:
        latency("End", (160, 0, 960, 24))
        steps: str = spread((latency("comma", (160, 0, 960, 24)) for _ in range(15)), " ms")
        row(f"a back-step at the end of 16,384 frames (peak memory {memory_mib(pid, 'VmHWM'):.0f} MiB)", steps)

    playing(["--start", "50", str(inputs.DEMO)], step_views)
    opening: list[float] = [playing([f"{game}/pic.1"], lambda _: latency("Tab")) for _ in range(5)]
    row("opening the browser on a game of 5,000 members", spread(opening, " ms"))
    playing([long_movie], seek_about)


def play_long(movie: str) -> None:
    tools: dict[str, Any] = runpy.run_path(str(MEASURE_PLAYER))
    desktop: Any = tools["Desktop"]()
    record: str = "parec -d speaker.monitor --raw --format=s16le --channels=1 --rate=48000 --latency-msec=4"
    recorder: subprocess.Popen[bytes] = subprocess.Popen(record.split(), stdout=subprocess.PIPE)
    onsets: list[float] = []
    threading.Thread(target=tools["listen"], args=(recorder, onsets), daemon=True).start()
    began: float = time.perf_counter()
    player: subprocess.Popen[bytes] = subprocess.Popen([*OURS, "--stats", "stats.json", movie])
    table("Minutes played", "Sound after picture", "Memory")
    for minutes in (1, 10, 20):
        time.sleep(began + minutes * 60 - time.perf_counter())
        offset: float = tools["watch"](desktop, player.pid, onsets)["sound_after_picture_ms"]
        row(str(minutes), f"{offset} ms", f"{memory_mib(player.pid, 'VmRSS'):.1f} MiB")
    desktop.press("q")
    player.wait()
    recorder.kill()
    print(f"\n{json.loads(Path('stats.json').read_text())}")


if __name__ == "__main__":
    globals()[sys.argv[1]](*sys.argv[2:])
