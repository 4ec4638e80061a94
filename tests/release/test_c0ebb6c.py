"""What commit c0ebb6c added to the promises. A build of it wrote c0ebb6c/. Never edit these to pass."""
import json
import shutil
from pathlib import Path

from program import ProgramTest, rows
from test_9c907da import shapes

STORED = Path(__file__).resolve().parent / "c0ebb6c"

READING = ["--columns 2,1", "--columns 1,2,3", "--nodes 9", "--format adjacency"]
SOLVING = [*READING, "--objective locality", "--objective gap", "--objective distance", "--method multiscale-gap",
           "--method multiscale-locality"]
RUNNING = ["--threads 2", "--runtime openmp", "--pin", "-q"]
FLAGS = {
    "order tiny.txt -o out": SOLVING,
    "compress tiny.txt -o out": SOLVING,
    "pack tiny.txt --output out": [*SOLVING, *RUNNING, "--no-ids", "--weighted", "--preset best", "--method lex",
                                   "--seed 3", "--time-limit 0.05", "--report r.json", "--reach 2", "--undirected"],
    "unpack lists.mlg": [*RUNNING, "-o out.csv", *(f"--to {name} -o out" for name in ("mtx", "metis", "bv", "mlg"))],
    "score lists.mlg": ["--format mlg"],
    "convert tiny.txt -o out": [*READING, "--to mlg"],
    "convert tiny.zip -o out": ["--member tiny.txt"],
    "plot tiny.txt -o out.pdf": ["--size 300", "--size 400x200"],
    "compare tiny.txt": ["--methods multiscale-gap,multiscale-locality,gray"],
}


def weights(text, both_ways=False):
    return {arc: float(weight[0] if weight else 1) for source, target, *weight in rows(text)
            for arc in {(source, target), (target, source) if both_ways else (source, target)}}


class Release(ProgramTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(STORED, self.folder, dirs_exist_ok=True)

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

    def test_json_and_csv_keep_their_keys(self):
        for name, words in (("report", "compress cliques.txt --no-header -o o --report -"),
                            ("compare", "compare lists.txt --methods bfs --json"),
                            ("scale", "scale lists.txt --repeat 1 --json")):
            released = shapes(json.loads(self.read(name + ".json")))
            self.assertEqual(released - shapes(self.json_of(*words.split())), set())
        header = self.mloga("scale", "lists.txt", "--repeat", 1, "--csv").stdout
        self.assertTrue(header.startswith(self.read("scale.csv").splitlines()[0]))

    def test_every_subcommand_takes_its_flags(self):
        self.write("tiny.txt", "1 2 1\n1 2 2\n2 3 1\n3 4 5\n")
        shutil.make_archive(self.folder / "tiny", "zip", self.folder, "tiny.txt")
        for command, flags in FLAGS.items():
            for flag in flags:
                with self.subTest(command=command, flag=flag):
                    self.mloga(*command.split(), *flag.split())
