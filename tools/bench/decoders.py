"""The codecs' divan benches, beside ScummVM's published speed and a plain copy."""

import re
import subprocess

from measure import REPOSITORY, row, table

# ScummVM's decoders cannot be run from here. These are the best MB/s that its 2.7.0 sources gave at
# -O2, in memory, on the same inputs and the same kind of machine. The GC figure is another public
# decoder's, measured likewise.
BASELINES: dict[str, float] = {
    "lzs": 172, "lzw": 123, "lzw1": 78, "lzw1_view": 115, "lzw1_pic": 89, "huffman": 56, "dcl": 37,
    "delphine": 109, "gc": 163,
}  # fmt: skip
UNITS: dict[str, float] = {"KB/s": 1e-3, "MB/s": 1, "GB/s": 1e3, "TB/s": 1e6}
CRATES: list[str] = ["codecs", "sci", "cine", "megatech", "c93"]


def throughputs() -> dict[str, list[float]]:
    """Each bench's fastest, slowest, median and mean MB/s."""
    packages: list[str] = [f"--package=retroplay-{crate}" for crate in CRATES]
    command: list[str] = ["cargo", "bench", "--locked", "--quiet", "--bench=speed", *packages, "--", "--min-time=2"]
    printed: str = subprocess.check_output([*command, "--skip=list_", "--skip=_open"], cwd=REPOSITORY, text=True)
    found: dict[str, list[float]] = {}
    name: str = ""
    for line in printed.splitlines():
        if heading := re.match(r"[├╰]─ (\w+)", line):
            name = heading[1]
        elif rates := re.findall(r"([\d.]+) ([KMGT]B/s)", line):
            found[name] = [float(number) * UNITS[unit] for number, unit in rates]
    return found


def run() -> None:
    found: dict[str, list[float]] = throughputs()
    table("Decoder", "MB/s, best (median)", "Stated baseline, not run here", "Ratio", "Slower than a copy")
    for name in [*BASELINES, "c93"]:
        best, _, median, _ = found[name]
        baseline: float | None = BASELINES.get(name)
        versus: list[str] = [f"{baseline:.0f}", f"{best / baseline:.1f}x ({median / baseline:.1f}x)"] if baseline else ["", ""]
        row(f"`{name}`", f"{best:,.0f} ({median:,.0f})", *versus, f"{found[name + '_copy'][0] / best:.0f}x")
