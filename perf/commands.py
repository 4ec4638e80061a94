#!/usr/bin/env python3
"""Every subcommand, and its Python call, on a small and a large input of each kind.

Example: build/venv/bin/python perf/commands.py --nodes 3000,300000

Each cell is nanoseconds an arc, and the peak memory in bytes an arc, of a whole process. Python's time leaves out its
start. A row that stands out from its neighbours is the next thing to mend.
"""
import gzip
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from harness import new_parser, output_of, print_table

# Each kind's line of text, and the flags that read it.
KINDS = {"numbers": ("{0}\t{1}\n", ""), "labels": ("page{0}\tpage{1}\n", ""), "gzip": ("{0}\t{1}\n", ""),
         "two sides": ("{0}\t{1}\n", "bipartite"), "columns": ("{0}\t{1}\t{2}\n", "")}

# They run in this order, and later ones read what earlier ones wrote.
COMMANDS = {
    "order": ("order G -o g.order", "mloga.order(G, **how)"),
    "score": ("score G g.order", "mloga.score(G, 'g.order', **how)"),
    "apply": ("apply G g.order -o out.txt", "mloga.apply(G, 'g.order', 'out.txt', **how)"),
    "apply --keep-rows": ("apply G g.order --keep-rows -o out.txt",
                          "mloga.apply(G, 'g.order', 'out.txt', keep_rows=True, **how)"),
    "convert": ("convert G -o out.txt", ""),
    "compress": ("compress G -o set", "mloga.compress(G, 'set', **how)"),
    "decompress": ("decompress set -o out.txt", "mloga.decompress('set', 'out.txt')"),
    "pack": ("pack G -o g.mlg", "mloga.pack(G, 'g.mlg', **how)"),
    "unpack": ("unpack g.mlg -o out.txt", "mloga.read('g.mlg')"),
    "pack --random-access": ("pack G --random-access -o r.mlg", "mloga.pack(G, 'r.mlg', random_access=True, **how)"),
    "neighbours": ("neighbours r.mlg FIRST", "g = mloga.open('r.mlg'); g.neighbours(g.nodes[0])"),
    "batch of all": ("", "g = mloga.open('r.mlg'); g.batch(g.nodes[:len(g) // (1 + len(how))])"),
    "plot": ("plot G g.order -o out.png", ""),
    "compare": ("compare G --methods bfs --preset fast", ""),
    "scale": ("scale G --repeat 1 --threads 2 --preset fast", ""),
}


def cost(command: list[str], folder: Path, arcs: int) -> str:
    start = time.monotonic()
    with subprocess.Popen(["time", "-f", "%M", *command], cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                          text=True) as process:
        output, said = process.communicate()
    if process.returncode != 0:
        sys.exit(f"{' '.join(command)}: {said}")
    seconds = float(output) if command[0] == sys.executable else time.monotonic() - start
    return f"{1e9 * seconds / arcs:.0f} / {1024 * int(said.split()[-1]) / arcs:.0f}"


def costs_on(kind: str, edges: list[list[str]], program: Path, names: list[str]) -> dict[str, str]:
    line, flag = KINDS[kind]
    text = "".join(line.format(*edge, 1_600_000_000 + 7 * i) for i, edge in enumerate(edges)).encode()
    graph = "g.txt.gz" if kind == "gzip" else "g.txt"
    words = {"G": [graph, *([f"--{flag}"] if flag else [])], "FIRST": [text[:99].split()[0].decode()]}
    prelude = f"import mloga, time; G, how, start = {graph!r}, {({flag: True} if flag else {})}, time.monotonic()"
    costs = {}
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / graph).write_bytes(gzip.compress(text, 1) if kind == "gzip" else text)
        for name in names:
            command, call = COMMANDS[name]
            if command:
                arguments = [part for word in command.split() for part in words.get(word, [word])]
                costs[name] = cost([str(program), *arguments, "-q"], folder, len(edges))
            if call:
                script = f"{prelude}; {call}; print(time.monotonic() - start)"
                costs[f"{name}, Python"] = cost([sys.executable, "-c", script], folder, len(edges))
    return costs


def main() -> None:
    parser = new_parser(__doc__)
    parser.add_argument("--nodes", default="3000,300000", help="the sizes of the generated graphs")
    parser.add_argument("--skip", default="", help="commands to leave out, with commas between them")
    arguments = parser.parse_args()
    program = arguments.build.resolve() / "mloga"
    os.environ["PYTHONPATH"] = str(program.parent / "python")
    names = [name for name in COMMANDS if name not in arguments.skip.split(",")]
    for nodes in arguments.nodes.split(","):
        text = output_of(program, "generate", "communities", "--nodes", nodes, "--shuffle", "-q", "-o", "-")
        edges = [line.split() for line in text.splitlines() if not line.startswith("#")]
        columns = [costs_on(kind, edges, program, names) for kind in KINDS]
        print_table(f"{len(edges):,} arcs: nanoseconds an arc / bytes an arc", ["command", *KINDS],
                    ([name, *(column[name] for column in columns)] for name in columns[0]))


if __name__ == "__main__":
    main()
