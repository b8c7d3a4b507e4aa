"""Whole processes: against FFmpeg, on one core and two, and at ten times the size."""

import inputs
from measure import CORPUS, ONE_CORE, TWO_CORES, Cost, in_turn, peak_mib, row, spread, table

FFMPEG: str = "ffmpeg -nostdin -v error"


def milliseconds(rounds: list[list[Cost]], column: int) -> str:
    return spread((costs[column].seconds * 1000 for costs in rounds), " ms", 0)


def against_peers() -> None:
    table("Work", "Ours", "Against", "Times as quick")
    movie: str = inputs.c93("movie", 5000)
    peer: str = f"{ONE_CORE}{FFMPEG} -threads 1 -i {movie}"
    rounds: list[list[Cost]] = in_turn([f"{ONE_CORE}retroplay check {movie}", f"{peer} -f null -", f"{peer} -t 0.01 -f null -"], 11)
    net: list[float] = [whole.seconds - start.seconds for _, whole, start in rounds]
    ratios: str = spread((theirs / costs[0].seconds for theirs, costs in zip(net, rounds)), "x")
    theirs: str = spread((seconds * 1000 for seconds in net), " ms", 0)
    row("`check`, 5,000 frames of C93, one core", milliseconds(rounds, 0), f"FFmpeg less its start-up, {theirs}", ratios)

    for name, path in [("1,000 generated frames", inputs.c93("movie", 1000)), ("the demo", inputs.DEMO)]:
        rounds = in_turn([f"retroplay export {path} -o out/%04d.png", f"{FFMPEG} -i {path} out/%04d.png"], 5)
        size: float = rounds[0][0].bytes_written / rounds[0][1].bytes_written - 1
        ratios = spread((peer.seconds / ours.seconds for ours, peer in rounds), "x")
        row(f"{name} to PNGs, {size:+.0%} in size", milliseconds(rounds, 0), f"FFmpeg, {milliseconds(rounds, 1)}", ratios)

    game: str = inputs.sci_game()
    for name, command in [
        ("`check`, a game and the Robots 12 times", f"check {f'{game} {CORPUS}/robot ' * 12}"),
        ("`extract --convert`, a game of 5,000 resources", f"extract {game} --convert -o out"),
        ("`export`, 1,000 PNGs", f"export {inputs.c93('movie', 1000)} -o out/%04d.png"),
    ]:
        rounds = in_turn([f"{TWO_CORES}retroplay {command}", f"{ONE_CORE}retroplay {command}"], 5)
        ratios = spread((one.seconds / two.seconds for two, one in rounds), "x", 2)
        row(f"{name}, two cores", milliseconds(rounds, 0), f"one core, {milliseconds(rounds, 1)}", ratios)

    table("Work, with start-up", "Time", "Peak memory")
    for name, command in [
        ("starting and doing nothing", "retroplay formats"),
        ("`list`, a game of 5,000 resources", f"retroplay list {game}"),
        ("`info` of a movie in a 700 MB disc image", f"retroplay info {inputs.disc_image()}/demo.c93"),
        ("300 frames of a 640x480 scene with 8 scaled Robots, one core", f"{ONE_CORE}retroplay --headless --config {inputs.scene(8)}"),
        ("`encode`, the 25 s of the demo", f"retroplay encode {inputs.DEMO} -o out/a.c93"),
    ]:
        rounds = in_turn([command], 3 if "encode" in command else 9)
        row(name, milliseconds(rounds, 0), f"{peak_mib(command):.0f} MiB")


def growth() -> None:
    table("Work", "Usual size", "Ten times that", "Ratio")
    for name, command, small, large in [
        ("playing 16,384 frames of C93", "--headless", inputs.c93("sync", 1638), inputs.c93("sync", 16384)),
        ("listing 50,000 members", "list", inputs.archive(5000), inputs.archive(50000)),
        ("playing 1,000 files", "--headless", inputs.playlist(100), inputs.playlist(1000)),
        ("a scene of 80 layers", "--headless --config", inputs.scene(8), inputs.scene(80)),
    ]:
        rounds: list[list[Cost]] = in_turn([f"retroplay {command} {small}", f"retroplay {command} {large}"], 3)
        row(name, milliseconds(rounds, 0), milliseconds(rounds, 1), spread((big.seconds / usual.seconds for usual, big in rounds), "x"))
