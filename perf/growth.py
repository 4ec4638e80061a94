#!/usr/bin/env python3
"""Time and memory of whole commands on graphs of up to Friendster's size, which are read from a pipe.

Example: perf/growth.py 'social {nodes}' --score 'social {nodes} {order}'

The generator is a shell command that prints an edge list. The scorer's output, if there is one, is shown as it is.
All the cases take about an hour, 21 GiB of memory and 8 GB of disk.
"""
import json
import shlex
import tempfile
from pathlib import Path

from harness import new_parser, output_of, print_table

CASES = [(2_000_000, "order"), (8_200_000, "order"), (8_200_000, "order --preset fast"),
         (8_200_000, "order --memory 2700M"), (8_200_000, "compress"), (40_000_000, "compress --memory 21G"),
         (65_608_366, "order --memory 21G")]


def measure(build: Path, generator: str, scorer: str, nodes: int, command: str) -> list[object]:
    with tempfile.TemporaryDirectory() as scratch:
        output = Path(scratch) / "out"
        order = shlex.quote(f"{output}.order" if command.startswith("compress") else str(output))
        solver = f"{shlex.quote(str(build / 'mloga'))} {command} - -q --report - -o {shlex.quote(str(output))}"
        report = json.loads(output_of("bash", "-o", "pipefail", "-c", f"{generator.format(nodes=nodes)} | {solver}"))
        score = output_of("sh", "-c", scorer.format(nodes=nodes, order=order)).strip()
    arcs, seconds, peak = report["arcs"], report["seconds"], report["peak_memory_bytes"]
    return [command, f"{report['nodes']:,}", f"{arcs:,}", round(seconds["solve"]), round(seconds["total"]),
            f"{peak / 2**30:.1f}", f"{peak / arcs:.1f}", report["beta"], report.get("written_bits_per_link", ""),
            score, "; ".join(report["economies"])]


def main() -> None:
    parser = new_parser(__doc__)
    parser.add_argument("generator")
    parser.add_argument("--score", default="", metavar="COMMAND")
    parser.add_argument("--nodes", type=int, nargs="+", help="run only the cases of these sizes")
    arguments = parser.parse_args()
    print_table("Growth", ["command", "nodes", "arcs", "solve, s", "total, s", "peak, GiB", "bytes an arc", "beta",
                           "bits per link", "scorer", "given up"],
                (measure(arguments.build, arguments.generator, arguments.score, nodes, command)
                 for nodes, command in CASES if nodes in (arguments.nodes or [nodes])))


if __name__ == "__main__":
    main()
