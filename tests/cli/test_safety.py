import os
import resource
import subprocess
import unittest

from program import MLOGA, SANITIZED, ProgramTest


def limit(kind, value):
    return lambda: resource.setrlimit(kind, (value, value))


class Safety(ProgramTest):
    def names(self):
        return sorted(path.name for path in self.folder.iterdir())

    def test_bad_input_is_one_message_and_leaves_the_output(self):
        self.write("o", "earlier")
        done = self.mloga("order", self.write("g.txt", "1 2\n3\n"), "-o", "o", status=1)
        self.assertRegex(done.stderr, r"\Amloga: g.txt:2: [^\n]+\n\Z")
        self.assertEqual(self.read("o"), "earlier")

    def test_a_full_disk_leaves_all_earlier_files(self):
        graph = self.generate()
        for suffix in ("graph", "offsets", "properties", "order"):
            self.write(f"c.{suffix}", "earlier")
        before = self.names()
        done = self.mloga("compress", graph, "-o", "c", status=1, preexec_fn=limit(resource.RLIMIT_FSIZE, 4300))
        self.assertIn("cannot write", done.stderr)
        self.assertEqual(self.names(), before)
        self.assertEqual({self.read(name) for name in before if name != graph}, {"earlier"})
        with open("/dev/full", "w") as full:
            for words in (("order", graph), ("score", graph), ("--help",)):
                self.assertIn("No space left", self.mloga(*words, stdout=full, status=1).stderr)

    def test_a_kill_leaves_the_earlier_file(self):
        self.write("o", "earlier")
        command = [MLOGA, "order", self.generate(), "-o", "o", "--time-limit", "1000", "--verbose"]
        with subprocess.Popen(command, cwd=self.folder, stderr=subprocess.PIPE) as process:
            process.stderr.readline()
            process.kill()
        self.assertEqual(self.read("o"), "earlier")

    def test_an_unwritable_path_fails_before_the_graph_is_read(self):
        for option in ("-o", "--report"):
            self.assertIn("no/o: cannot write", self.mloga("order", "absent.txt", option, "no/o", status=1).stderr)

    def test_inputs_are_never_overwritten(self):
        graph = self.write("c.order", "1 2\n")
        order = self.write("o", "1 0\n2 1\n")
        for words in [("order", graph, "-o", "./" + graph), ("compress", graph, "-o", "c"),
                      ("apply", graph, order, "-o", order), ("order", graph, "--report", graph),
                      ("compare", graph, "--html", graph), ("plot", graph, "-o", graph)]:
            self.assertIn("never overwritten", self.mloga(*words, status=1).stderr)
        self.assertEqual(self.read(graph), "1 2\n")

    def test_pipes_and_appending_work_as_outputs(self):
        graph = self.write("g.txt", "1 2\n")
        expected = self.mloga("order", graph).stdout
        os.mkfifo(self.folder / "pipe")
        with subprocess.Popen(["cat", "pipe"], cwd=self.folder, stdout=subprocess.PIPE, text=True) as reader:
            self.mloga("order", graph, "-o", "pipe")
            self.assertEqual(reader.stdout.read(), expected)
        with open(self.folder / self.write("log", "earlier\n"), "a") as log:
            self.mloga("order", graph, "-o", "/dev/stdout", stdout=log)
        self.assertEqual(self.read("log"), "earlier\n" + expected)

    @unittest.skipIf(SANITIZED, "sanitizers need all of the address space")
    def test_running_out_of_memory_is_a_message(self):
        graph = self.generate(500_000, "g.bv")
        done = self.mloga("order", graph, "--threads", 1, "--test-vectors", 64,  # two copies of them take 256 MB
                          status=1, preexec_fn=limit(resource.RLIMIT_AS, 150 << 20))
        self.assertIn("out of memory", done.stderr)
