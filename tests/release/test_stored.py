"""What users have stored opens whole. Each folder was written by a build of the commit that it is named for."""
import json
import math
import shutil
from pathlib import Path

from program import ProgramTest, rows

STORED = Path(__file__).resolve().parent
ORDER_FORMATS = ("pairs", "positions", "inverse", "webgraph32", "webgraph64")
MEASURES = ("nodes", "arcs", "loops", "beta", "log_gap", "bv_bits_per_link")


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


def weights(text, both_ways=False):
    return {arc: float(weight[0] if weight else 1) for source, target, *weight in rows(text)
            for arc in {(source, target), (target, source) if both_ways else (source, target)}}


class Stored(ProgramTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(STORED / type(self).__name__.removeprefix("By"), self.folder, dirs_exist_ok=True)


class By9c907da(Stored):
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
                            ("compare", "compare numeric.txt --methods bfs --json")):
            document = self.json_of(*words.split())
            self.assertEqual(shapes(json.loads(self.read(name + ".json"))) - shapes(document), set())
            self.assertEqual(document["format_version"], 1)

    def test_a_scaling_study_can_be_drawn_again(self):
        self.mloga("scale", "scale.json", "--plot", "again.svg")
        self.assertIn("<svg", self.read("again.svg"))

    def test_a_stored_report_describes_its_order(self):
        position = {node: int(place) for node, place in rows(self.read("order.pairs"))}
        lengths = [math.log2(abs(position[a] - position[b])) for a, b in rows(self.read("numeric.txt")) if a != b]
        self.assertAlmostEqual(json.loads(self.read("report.json"))["beta"], sum(lengths) / len(lengths))

    def test_csv_keeps_its_columns(self):
        for name, words in (("compare", "--methods bfs"), ("scale", "--repeat 1")):
            header = self.mloga(name, "numeric.txt", "--csv", *words.split()).stdout.splitlines()[0]
            self.assertTrue(header.startswith(self.read(name + ".csv").splitlines()[0]), header)


class Byc0ebb6c(Stored):
    def test_archives_of_each_shape_and_naming_give_back_their_graphs(self):
        for name in "lists", "cliques", "weights":
            self.assertEqual(weights(self.mloga("unpack", name + ".mlg").stdout, name == "cliques"),
                             weights(self.read(name + ".txt"), name == "cliques"), name)

    def test_an_archive_keeps_its_repeats(self):
        self.assertEqual(sorted(rows(self.mloga("unpack", "pairs.mlg").stdout)), sorted(rows(self.read("pairs.txt"))))

    def test_an_archive_keeps_its_volumes(self):
        self.assertEqual(self.json_of("score", "weights.mlg", "--json"),
                         self.json_of("score", "weights.txt", "--weighted", "--volumes", "volumes.txt", "--json"))

    def test_an_archive_keeps_the_shape_of_a_matrix(self):
        self.assertEqual(self.mloga("unpack", "wide.mlg", "--to", "mtx").stdout, self.read("wide.mtx"))

    def test_an_archive_of_several_blocks(self):
        self.assertEqual(rows(self.mloga("unpack", "path.mlg").stdout), [(str(i), str(i + 1)) for i in range(250_000)])

    def test_a_compressed_set_with_checksums_gives_back_its_arcs(self):
        self.assertEqual(weights(self.mloga("decompress", "cliques").stdout), weights(self.read("cliques.txt"), True))


class Bya669691(Stored):
    def test_archives_of_version_2(self):
        self.assertEqual(weights(self.mloga("unpack", "signed.mlg").stdout), weights(self.read("signed.txt")))
        for name in "copies", "sides":
            self.assertEqual(sorted(rows(self.mloga("unpack", name + ".mlg").stdout)),
                             sorted(rows(self.read(name + ".txt"))))

    def test_a_set_with_two_sides(self):
        self.assertEqual(sorted(rows(self.mloga("decompress", "sides").stdout)), sorted(rows(self.read("sides.txt"))))

    def test_orders_score_as_they_did(self):
        for name, words in ("signed", "signed.txt signed.npy"), ("sides", "sides.txt sides.order --bipartite"):
            found, stored = self.json_of("score", *words.split(), "--json"), json.loads(self.read(name + ".json"))
            for key in MEASURES:
                self.assertAlmostEqual(found[key], stored[key], msg=f"{key} of {name}")

    def test_orders_with_two_sides_in_other_formats(self):
        scores = [self.json_of("score", "sides.txt", "--bipartite", "--json", *words.split())
                  for words in ("sides.inverse --order-format inverse", "sides.npy")]
        self.assertEqual(scores[0], scores[1])
