import random
import shutil
from pathlib import Path

from decoder import decode
from program import ProgramTest, rows

STORED = Path(__file__).parent / "stored"


def weights_in(text):
    weights = {}
    for source, target, *weight in rows(text):
        for arc in {(source, target), (target, source) if "Undirected" in text else (source, target)}:
            weights[arc] = weights.get(arc, 0) + float(weight[0] if weight else 1)
    return weights


class Archive(ProgramTest):
    def test_archives_of_version_1_open_whole_in_both_decoders(self):
        archives = sorted(STORED.glob("*.mlg"))
        self.assertEqual(len(archives), 4)
        for archive in archives:
            with self.subTest(archive.name):
                expected = weights_in(archive.with_suffix(".txt").read_text())
                self.assertEqual(weights_in(self.mloga("unpack", archive).stdout), expected)
                self.assertEqual(decode(archive.read_bytes())[1], expected)

    def test_what_pack_writes_follows_the_specification(self):
        draw = random.Random(5)
        edges = rows(self.read(self.generate(900)))
        for share in 1, 0.9, 0.3:
            text = "".join(f"n{u}\tn{v}\t{(int(u) + int(v)) % 7 / 8 - share + 0.3}\n"
                           for u, v in edges if draw.random() < share)
            self.mloga("pack", self.write("in.txt", text), "--weighted", "--preset", "fast", "-o", "g.mlg",
                       "--volumes", self.write("volumes.txt", f"{text.split()[0]} 2.5\n"))
            ids, weights, volumes = decode((self.folder / "g.mlg").read_bytes())
            self.assertEqual(weights, weights_in(text))
            self.assertEqual(volumes, [2.5 if name == text.split()[0] else 1 for name in ids])

    def test_near_copies_follow_the_specification(self):
        draw = random.Random(3)
        lists = [set(draw.sample(range(400), 90)) for _ in range(3)]
        for node in range(3, 120):
            lists.append(lists[node - draw.choice((1, 1, 1, 1, 1, 1, 3))] ^ set(draw.sample(range(400), node % 3)))
        text = "".join(f"{u}\t{v}\n" for u, members in enumerate(lists) for v in members)
        for direction, title in ("--directed", ""), ("--undirected", "# Undirected\n"):
            self.mloga("pack", self.write("in.txt", text), direction, "--method", "natural", "-o", "g.mlg")
            packed = (self.folder / "g.mlg").read_bytes()
            self.assertEqual(packed[8], 2)
            self.assertEqual(decode(packed)[1], weights_in(title + text))

    def test_two_sides_follow_the_specification(self):
        self.mloga("pack", self.write("g.txt", "1 x\n5 1\n5 x\n"), "--bipartite", "-o", "g.mlg")
        self.assertEqual(decode((self.folder / "g.mlg").read_bytes())[:2],
                         (["1", "5", "1", "x"], {("1", "x"): 1, ("5", "1"): 1, ("5", "x"): 1}))

    def test_a_pipe_gives_each_undirected_edge_back_once(self):
        packed = self.mloga("pack", "-", "--undirected", input=b"a b\nc b\nc c\n", text=False).stdout
        text = self.mloga("unpack", "-", input=packed, text=False).stdout.decode()
        self.assertIn("Undirected", text)
        self.assertEqual(sorted(map(sorted, rows(text))), [["a", "b"], ["b", "c"], ["c", "c"]])
        self.assertEqual(self.json_of("score", "-", "--json", input=text)["arcs"], 5)

    def test_the_summary_gives_the_bytes_and_names_a_dropped_column(self):
        graph = self.write("g.txt", "1 2 0.5\n2 3 0.25\n")
        said = self.mloga("pack", graph, "-o", "g.mlg").stderr
        self.assertIn("dropped", said)
        self.assertRegex(said, rf"\b17 bytes.*\b{(self.folder / 'g.mlg').stat().st_size} bytes")
        self.assertNotIn("dropped", self.mloga("pack", graph, "--weighted", "-o", "g.mlg").stderr)

    def test_without_ids_the_nodes_are_in_the_solvers_order(self):
        graph = self.generate()
        report = self.json_of("pack", graph, "--no-ids", "-o", "g.mlg", "--report", "-")
        shutil.move(self.folder / "g.mlg", self.folder / "any name")
        self.assertEqual(self.json_of("score", "any name", "--json")["log_gap"], report["log_gap"])

    def test_unpack_takes_only_archives(self):
        self.assertIn("archive", self.mloga("unpack", self.generate(), status=1).stderr)
