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
                self.assertEqual(decode(archive.read_bytes()).weights, expected)

    def packed(self, text, *flags):
        self.mloga("pack", self.write("in.txt", text), "--preset", "fast", "-o", "g.mlg", *flags)
        return decode((self.folder / "g.mlg").read_bytes())

    def test_what_pack_writes_follows_the_specification(self):
        draw = random.Random(5)
        edges = rows(self.read(self.generate(500)))
        for share, name in (1, "n{}"), (0.9, "{}"), (0.3, "{}000000000000"):
            text = "".join(f"{name.format(int(u) + 1)}\t{name.format(int(v) + 1)}\n"
                           for u, v in edges if draw.random() < share)
            volumes = self.write("volumes.txt", f"{text.split()[0]} 2.5\n")
            for flags in [], ["--random-access"]:
                found = self.packed(text, "--volumes", volumes, "--no-header", *flags)
                self.assertEqual(found.rows, sorted(rows(text)))
                self.assertEqual(found.volumes, [2.5 if one == text.split()[0] else 1 for one in found.ids])

    def test_columns_and_repeats_follow_the_specification(self):
        draw = random.Random(2)
        table = [(str(draw.randrange(40)), str(draw.randrange(40)), str(1_600_000_000 + 7 * i), f"{draw.random():.3g}",
                  f"2024-{i // 60 + 1:02}-{i % 28 + 1:02}T{i % 24:02}:{i % 60:02}",
                  "word" + chr(97 + draw.randrange(26)))
                 for i in range(600)]
        for width, flags in (2, []), (6, []), (6, ["--undirected"]), (6, ["--random-access"]):
            text = "".join("\t".join(row[:width]) + "\n" for row in table)
            self.assertEqual(self.packed(text, *flags).rows, sorted(rows(text)))

    def test_near_copies_follow_the_specification(self):
        draw = random.Random(3)
        lists = [set(draw.sample(range(400), 90)) for _ in range(3)]
        for node in range(3, 120):
            lists.append(lists[node - draw.choice((1, 1, 1, 1, 1, 1, 3))] ^ set(draw.sample(range(400), node % 3)))
        text = "".join(f"{u}\t{v}\n" for u, members in enumerate(lists) for v in members)
        for direction, title in ("--directed", ""), ("--undirected", "# Undirected\n"):
            self.mloga("pack", self.write("in.txt", text), direction, "--method", "natural", "-o", "g.mlg")
            packed = (self.folder / "g.mlg").read_bytes()
            self.assertEqual(packed[8], 3)
            self.assertEqual(set(decode(packed).weights), set(weights_in(title + text)))
            self.assertEqual(set(self.packed(text, direction, "--random-access").weights),
                             set(weights_in(title + text)))

    def test_two_sides_follow_the_specification(self):
        found = self.packed("1 x\n5 1\n5 x\n", "--bipartite")
        self.assertEqual((found.ids, found.rows), (["1", "5", "1", "x"], [("1", "x"), ("5", "1"), ("5", "x")]))

    def test_a_pipe_gives_each_undirected_edge_back_once(self):
        packed = self.mloga("pack", "-", "--undirected", input=b"a b\nc b\nc c\n", text=False).stdout
        text = self.mloga("unpack", "-", input=packed, text=False).stdout.decode()
        self.assertIn("Undirected", text)
        self.assertEqual(sorted(map(sorted, rows(text))), [["a", "b"], ["b", "c"], ["c", "c"]])
        self.assertEqual(self.json_of("score", "-", "--json", input=text)["arcs"], 5)

    def test_the_summary_gives_the_bytes(self):
        said = self.mloga("pack", self.write("g.txt", "1 2 0.5\n2 3 0.25\n"), "-o", "g.mlg").stderr
        self.assertRegex(said, rf"\b17 bytes.*\b{(self.folder / 'g.mlg').stat().st_size} bytes")

    def test_without_ids_the_nodes_are_in_the_solvers_order(self):
        graph = self.generate()
        report = self.json_of("pack", graph, "--no-ids", "-o", "g.mlg", "--report", "-")
        shutil.move(self.folder / "g.mlg", self.folder / "any name")
        self.assertEqual(self.json_of("score", "any name", "--json")["log_gap"], report["log_gap"])

    def test_unpack_takes_only_archives(self):
        self.assertIn("archive", self.mloga("unpack", self.generate(), status=1).stderr)
