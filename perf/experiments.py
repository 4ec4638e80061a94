"""The experiments of Safro and Temkin's paper on a folder of graphs, as Markdown tables."""
import json
from math import log
from pathlib import Path
from statistics import correlation, geometric_mean, linear_regression
from typing import Iterable

from harness import Report, graphs_in, new_parser, output_of, print_table, solve

# The paper's table: its betas for the spectral order and for ms-GMLogA.
PUBLISHED = {"as-caida20071105": (12.4471, 6.32), "email-Enron": (10.3117, 7.06), "oregon1_010407": (11.0662, 6.18),
             "p2p-Gnutella06": (10.6513, 7.13), "wiki-Vote": (9.2152, 7.41)}
RIVALS = ["natural", "lex", "random", "gray", "double-shingle", "llp", "minla"]
PAPER = "--preset paper"
DEFAULT = "--preset default"
PARAMETER_SETS = [PAPER, f"{PAPER} --test-vectors 1", f"{PAPER} --reach 10 --interpolation-order 2 --grow",
                  f"{PAPER} --gauss-seidel-sweeps 0", f"{PAPER} --window-size 8", "--preset paper-fast",
                  "--preset paper-slow", DEFAULT]


class Lab:
    """Runs each graph once with each set of options."""

    def __init__(self, build: Path, folder: Path) -> None:
        self.build = build
        self.graphs = graphs_in(folder)
        self.reports: dict[tuple[str, str], Report] = {}

    def run(self, graph: str, options: str) -> Report:
        if (graph, options) not in self.reports:
            self.reports[graph, options] = solve(self.build, self.graphs[graph], *options.split())
        return self.reports[graph, options]

    def ratios(self, options: str, base: str, key: str = "beta") -> list[float]:
        pairs = [(self.run(graph, options)[key], self.run(graph, base)[key]) for graph in self.graphs]
        return [ours / theirs for ours, theirs in pairs if ours > 0 and theirs > 0]

    def seconds(self, options: str) -> list[float]:
        return [self.run(graph, options)["seconds"]["solve"] for graph in self.graphs]


def spread(ratios: Iterable[float]) -> str:
    values = list(ratios)
    return f"{geometric_mean(values):.3f} ({min(values):.2f} to {max(values):.2f})" if values else "-"


def table_of_five(lab: Lab) -> None:
    print_table("The table of five: beta",
                ["graph", "spectral, published", "spectral", "ms-GMLogA, published", "paper", "default"],
                ([graph, spectral, lab.run(graph, "--method spectral")["beta"], published,
                  lab.run(graph, PAPER)["beta"], lab.run(graph, DEFAULT)["beta"]]
                 for graph, (spectral, published) in PUBLISHED.items() if graph in lab.graphs))


def rivals(lab: Lab) -> None:
    forms = ("", " --undirected")
    print_table("Beta of the paper preset over each rival's: geometric mean (range)",
                ["rival", "directed", "undirected"],
                ([rival, *(spread(lab.ratios(PAPER + form, f"--method {rival}{form}")) for form in forms)]
                 for rival in RIVALS))


def parameter_sets(lab: Lab) -> None:
    print_table("Parameter sets, over the paper preset: geometric mean (range)", ["options", "beta", "time"],
                ([f"`{options}`", spread(lab.ratios(options, PAPER)),
                  spread(ours / base for ours, base in zip(lab.seconds(options), lab.seconds(PAPER)))]
                 for options in PARAMETER_SETS[1:]))


def density_error(lab: Lab) -> None:
    tool = lab.build / "mloga_density_error"
    errors = {graph: json.loads(output_of(tool, path)) for graph, path in lab.graphs.items()}
    print_table("The density estimate against the exact rule: excess bits per edge",
                ["graph", "share exact", "mean", "95th percentile"],
                ([graph, *error.values()] for graph, error in errors.items() if error))


def beta_against_size(lab: Lab) -> None:
    rows = []
    for base in ("natural", "gray", "llp"):
        beta, bits = (lab.ratios(PAPER, f"--method {base}", key) for key in ("beta", "bv_bits_per_link"))
        comparable = len(beta) == len(bits) and len(set(beta)) > 1 and len(set(bits)) > 1
        rows.append([base, spread(beta), spread(bits), correlation(beta, bits) if comparable else "-",
                     f"{sum(ratio > 1 for ratio in bits)} of {len(bits)}"])
    print_table("Beta gain against BV gain, for the paper preset",
                ["over", "beta", "BV bits", "correlation", "larger files"], rows)


def time_against_size(lab: Lab) -> None:
    sizes = [log(lab.run(graph, PAPER)["nodes"] + lab.run(graph, PAPER)["arcs"]) for graph in lab.graphs]
    if len(set(sizes)) > 1:
        print_table("Time against nodes + arcs, on logarithmic scales", ["options", "fitted slope"],
                    ([f"`{options}`", linear_regression(sizes, [log(time) for time in lab.seconds(options)]).slope]
                     for options in (PAPER, "--preset paper-fast", DEFAULT)))


def main() -> None:
    parser = new_parser(__doc__)
    parser.add_argument("folder", type=Path)
    arguments = parser.parse_args()
    lab = Lab(arguments.build, arguments.folder)
    for experiment in (table_of_five, rivals, parameter_sets, density_error, beta_against_size, time_against_size):
        experiment(lab)


if __name__ == "__main__":
    main()
