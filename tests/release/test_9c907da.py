"""What commit 9c907da promised. A build of it wrote 9c907da/, from the two graphs there. Never edit these to pass."""
import json
import math
import shutil
from pathlib import Path

from program import ProgramTest, rows

STORED = Path(__file__).resolve().parent / "9c907da"
ORDER_FORMATS = ("pairs", "positions", "inverse", "webgraph32", "webgraph64")
MEASURES = ("nodes", "arcs", "loops", "beta", "log_gap", "bv_bits_per_link")

READING = ["--format edges", "--weighted", "--volumes volumes.txt", "--directed", "--undirected", "--header",
           "--no-header"]
RUNNING = ["--threads 2", "--runtime tbb", "--runtime openmp", "--pin", "-q", "--quiet"]
WEBGRAPH = ["--window 3", "--max-ref-count -1", "--min-interval-length 0", "--zeta-k 5"]
PRESETS = [f"--preset {name}" for name in ("fast", "default", "best", "paper", "paper-fast", "paper-slow")]
GOALS = ["--objective distance", "--objective gap", "--seed 7", *PRESETS]
METHODS = "multiscale natural random lex gray shingle double-shingle llp spectral minla bfs rcm bisection".split()
SOLVING = [*GOALS, *READING, *RUNNING, *(f"--method {name}" for name in METHODS),
           *(f"--order-format {name}" for name in ORDER_FORMATS), "--time-limit 0.05", "--initial tiny.order",
           "--report r.json", "-v", "--verbose", "--test-vectors 3", "--jor-iterations 4", "--omega 0.7",
           "--theta1 0.4", "--theta2 0.4", "--interpolation-order 2", "--grow", "--coarsest 4",
           "--compatible-sweeps 2", "--gauss-seidel-sweeps 2", "--reach 3", "--window-size 4"]
WRITING = [f"--to {name}" for name in ("edges", "mtx", "metis", "bv")]
FLAGS = {
    "order tiny.txt --output out": SOLVING,
    "compress tiny.txt -o out": SOLVING + WEBGRAPH,
    "decompress numeric --output out": WRITING + RUNNING + ["--order-format pairs"],
    "score tiny.txt tiny.order": READING + RUNNING + WEBGRAPH + ["--json", "--order-format pairs"],
    "apply tiny.txt tiny.order -o out": READING + RUNNING + WEBGRAPH + WRITING + ["--order-format pairs"],
    "convert tiny.txt -o out": READING + RUNNING + WEBGRAPH + WRITING,
    "compare tiny.txt": READING + RUNNING + PRESETS + ["--methods bfs,rcm", "--csv", "--json", "--html p", "--seed 7"],
    "plot tiny.txt -o out.png": READING + RUNNING + GOALS + ["tiny.order --order-format pairs"],
    "generate rmat --nodes 50 -o out": RUNNING + WRITING + ["--degree 3", "--shuffle", "--seed 7"],
    "scale tiny.txt --repeat 1": READING + GOALS + ["--threads 1,2", "--runtime tbb,openmp", "--pin", "--csv", "--json",
                                                    "--plot s.svg", "-q", "--quiet"],
    "scale grid --weak --nodes 30 --repeat 1": ["--degree 3"],
}


def shapes(value, path=""):
    """Every key's path, with the kind of its value."""
    if isinstance(value, dict):
        inner = [(f"{path}.{key}", item) for key, item in value.items()
                 if not path.endswith("phases") or key == "total"]
    elif isinstance(value, list):
        inner = [(path + "[]", item) for item in value]
    else:
        return {(path, "number" if type(value) in (int, float) else type(value).__name__)}
    return {(path, type(value).__name__)}.union(*(shapes(item, where) for where, item in inner))


class Release(ProgramTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(STORED, self.folder, dirs_exist_ok=True)

    def test_an_order_in_each_format_scores_as_it_did(self):
        stored = json.loads(self.read("score.json"))
        for form in ORDER_FORMATS:
            found = self.json_of("score", "numeric.txt", f"order.{form}", "--order-format", form, "--json")
            for key in MEASURES:
                self.assertAlmostEqual(found[key], stored[key], msg=f"{key} of {form}")

    def test_compressed_sets_give_back_their_arcs(self):
        for base, graph, flags in (("numeric", "numeric.txt", []), ("labels", "labels.txt", []),
                                   ("inverse", "labels.txt", ["--order-format", "inverse"])):
            arcs = set(rows(self.mloga("decompress", base, *flags).stdout))
            self.assertEqual(arcs - {("source", "target")}, set(rows(self.read(graph))) - {("source", "target")})

    def test_a_set_without_ids_gives_back_the_ranks_of_its_ids(self):
        arcs = [tuple(map(int, arc)) for arc in rows(self.read("numeric.txt"))]
        rank = {node: str(i) for i, node in enumerate(sorted({node for arc in arcs for node in arc}))}
        back = self.mloga("decompress", "binary", "--order-format", "webgraph32").stdout
        self.assertEqual(set(rows(back)), {(rank[a], rank[b]) for a, b in arcs})

    def test_written_graphs_open(self):
        for written, graph in (("written.txt", "labels.txt"), ("written.csv", "labels.txt"),
                               ("written.mtx", "numeric.txt"), ("written.graph", "numeric.txt")):
            self.assertEqual(self.json_of("score", written, "--json"), self.json_of("score", graph, "--json"))

    def test_json_keeps_its_keys(self):
        for name, words in (("score", "score numeric.txt --json"), ("report", "order numeric.txt -o o --report -"),
                            ("compare", "compare numeric.txt --methods bfs --json"),
                            ("scale", "scale numeric.txt --repeat 1 --json")):
            document = self.json_of(*words.split())
            self.assertEqual(shapes(json.loads(self.read(name + ".json"))) - shapes(document), set())
            self.assertEqual(document["format_version"], 1)

    def test_a_stored_report_describes_its_order(self):
        position = {node: int(place) for node, place in rows(self.read("order.pairs"))}
        lengths = [math.log2(abs(position[a] - position[b])) for a, b in rows(self.read("numeric.txt")) if a != b]
        self.assertAlmostEqual(json.loads(self.read("report.json"))["beta"], sum(lengths) / len(lengths))

    def test_csv_keeps_its_columns(self):
        for name, words in (("compare", "--methods bfs"), ("scale", "--repeat 1")):
            header = self.mloga(name, "numeric.txt", "--csv", *words.split()).stdout.splitlines()[0]
            self.assertTrue(header.startswith(self.read(name + ".csv").splitlines()[0]), header)

    def test_every_subcommand_takes_its_flags(self):
        self.write("tiny.txt", "1 2 1\n1 2 2\n2 3 1\n3 4 5\n")
        self.write("tiny.order", "1\t3\n2\t1\n3\t0\n4\t2\n")
        self.write("volumes.txt", "1 2\n")
        for command, flags in FLAGS.items():
            for flag in flags:
                with self.subTest(command=command, flag=flag):
                    self.mloga(*command.split(), *flag.split())
