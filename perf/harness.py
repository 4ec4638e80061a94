"""What the benchmark drivers share: running mloga, and printing Markdown tables."""
import argparse
import itertools
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median
from typing import Any, Iterable, Sequence

Report = dict[str, Any]
BUILD = Path(__file__).resolve().parent.parent / "build"
MEASURES = {"beta": "beta", "log_gap": "log gap", "bv_bits_per_link": "BV bits"}


def new_parser(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--build", type=Path, default=BUILD, help="the build folder (default: build/)")
    return parser


def graphs_in(folder: Path) -> dict[str, Path]:
    """The folder's graphs by name, smallest file first."""
    files = [path for path in folder.glob("[!.]*") if path.is_file() and path.suffix not in (".offsets", ".properties")]
    if not files:
        sys.exit(f"{folder}: no graphs here")
    return {path.name.split(".")[0]: path for path in sorted(files, key=lambda path: path.stat().st_size)}


def output_of(*command: object) -> str:
    done = subprocess.run([str(word) for word in command], stdout=subprocess.PIPE, text=True, check=False)
    if done.returncode != 0:
        sys.exit(f"failed with status {done.returncode}: {' '.join(map(str, command))}")
    return done.stdout


def with_median_times(reports: Sequence[Report]) -> Report:
    steps = reports[0]["seconds"]
    return reports[0] | {"seconds": {step: median(report["seconds"][step] for report in reports) for step in steps}}


def solve(build: Path, graph: Path, *options: object, repeat: int = 1, subcommand: str = "order") -> Report:
    """The report of `mloga order`, with the wall clock as seconds.wall, and the median of each time."""
    def once(output: Path) -> Report:
        start = time.monotonic()
        report: Report = json.loads(output_of(build / "mloga", subcommand, graph, "-q", "-o", output, "--report", "-",
                                              *options))
        report["seconds"]["wall"] = time.monotonic() - start
        return report

    with tempfile.TemporaryDirectory() as scratch:
        return with_median_times([once(Path(scratch) / "out") for _ in range(repeat)])


def print_table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print(f"\n### {title}\n")
    for row in itertools.chain([header, ["---"] + ["--:"] * (len(header) - 1)], rows):
        cells = (f"{cell:.3f}" if isinstance(cell, float) else str(cell).replace("|", "\\|") for cell in row)
        print("| " + " | ".join(cells) + " |", flush=True)
