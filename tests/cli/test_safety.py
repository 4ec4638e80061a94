import json
import os
import resource
import signal
import subprocess
import unittest

from program import MLOGA, SANITIZED, ProgramTest, rows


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

    def test_two_runs_that_write_one_set_leave_it_readable(self):
        graphs = [self.generate(nodes, f"{nodes}.txt") for nodes in (30, 31)]
        for _ in range(20):
            runs = [subprocess.Popen([MLOGA, "compress", graph, "-q", "--method", "bfs", "-o", "c"], cwd=self.folder)
                    for graph in graphs]
            self.assertEqual([run.wait() for run in runs], [0, 0])
            self.mloga("decompress", "c")

    def test_batch_signals_write_the_best_order_so_far(self):
        command = [MLOGA, "order", self.generate(), "-o", "o", "--report", "r", "--time-limit", "1000", "--verbose"]
        for number in (signal.SIGTERM, signal.SIGHUP):
            with subprocess.Popen(command, cwd=self.folder, stderr=subprocess.PIPE, text=True,
                                  preexec_fn=lambda: signal.signal(number, signal.SIG_DFL)) as process:
                next(line for line in process.stderr if "moves" in line)
                process.send_signal(number)
                process.communicate()
            self.assertEqual(process.returncode, 0)
            self.assertTrue(json.loads(self.read("r"))["interrupted"])
            self.mloga("score", "g.txt", "o")

    def test_a_closed_pipe_is_quiet_and_loses_no_other_output(self):
        reader, writer = os.pipe()
        os.close(reader)
        for words in (("order", self.generate(), "--report", "r"), ("convert", "g.txt", "-o", "-"), ("--help",)):
            self.assertEqual(self.mloga(*words, stdout=writer, status=141).stderr, "")
        os.close(writer)
        self.assertEqual(json.loads(self.read("r"))["nodes"], 600)

    def test_a_folder_is_no_name_for_an_output(self):
        graph = self.generate()
        (self.folder / "d").mkdir()
        for base in ("d/", "d/.", "absent/"):
            self.assertIn("folder", self.mloga("compress", graph, "-o", base, status=2).stderr)
            self.mloga("order", graph, "-o", base, status=1)
        self.assertEqual((self.names(), list((self.folder / "d").iterdir())), (["d", graph], []))

    def test_a_replaced_file_keeps_its_mode_and_owner(self):
        path = self.folder / self.write("o", "earlier")
        path.chmod(0o640)
        if os.getuid() == 0:
            os.chown(path, 1234, 4321)
        before = path.stat()
        self.mloga("order", self.generate(), "-o", "o")
        after = path.stat()
        self.assertEqual((after.st_mode, after.st_uid, after.st_gid), (before.st_mode, before.st_uid, before.st_gid))

    def test_a_result_that_cannot_be_put_in_place_is_kept(self):
        command = [MLOGA, "order", "-", "-o", "o"]
        with subprocess.Popen(command, cwd=self.folder, stdin=subprocess.PIPE, stderr=subprocess.PIPE,
                              text=True) as process:
            process.stdin.write("1 2\n" * 100_000)  # more than a pipe holds, so the output has been opened
            (self.folder / "o").mkdir()
            message = process.communicate()[1]
        self.assertEqual(process.returncode, 1)
        self.assertIn("node\tposition", self.read(message.split("kept as ")[1].strip()))

    def test_a_graph_written_over_a_set_does_not_use_the_order_that_is_left(self):
        self.mloga("compress", self.generate(), "-o", "c")
        self.mloga("convert", "g.txt", "-o", "c.bv")
        self.assertEqual(rows(self.mloga("decompress", "c").stdout), rows(self.read("g.txt")))
        self.mloga("apply", "g.txt", "c.order", "-o", "c.bv")
        self.assertEqual(self.mloga("decompress", "c").stdout.count("\t") - 1,
                         self.json_of("score", "g.txt", "--json")["arcs"])

    def test_dropped_ids_are_mentioned(self):
        for text, said in (("a b\n", True), ("0 5\n", True), ("0 1\n", False)):
            done = self.mloga("order", self.write("g.txt", text), "--order-format", "positions")
            self.assertEqual("ids are dropped" in done.stderr, said)

    def test_openmp_honours_its_variable(self):
        self.mloga("order", self.generate(), "--runtime", "openmp", "--report", "r",
                   env={**os.environ, "OMP_NUM_THREADS": "3"})
        self.assertEqual(json.loads(self.read("r"))["options"]["threads"], 3)

    @unittest.skipIf(SANITIZED, "sanitizers need all of the address space")
    def test_threads_that_cannot_be_made_are_done_without(self):
        expected = self.mloga("order", self.generate(5000)).stdout
        for runtime in ("tbb", "openmp"):
            done = self.mloga("order", "g.txt", "--threads", 500, "--runtime", runtime, "-q",
                              preexec_fn=limit(resource.RLIMIT_AS, 400 << 20))
            self.assertEqual((done.stdout, done.stderr), (expected, ""))

    @unittest.skipIf(SANITIZED, "sanitizers need all of the address space")
    def test_running_out_of_memory_is_a_message(self):
        graph = self.generate(500_000, "g.bv")
        done = self.mloga("order", graph, "--threads", 1, "--test-vectors", 64,  # two copies of them take 256 MB
                          status=1, preexec_fn=limit(resource.RLIMIT_AS, 150 << 20))
        self.assertRegex(done.stderr, r"out of memory: the process may use 150 MiB")
