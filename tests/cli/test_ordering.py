import json
import math
import os
import signal
import subprocess

from program import MLOGA, SHARED, ProgramTest, rows


class Ordering(ProgramTest):
    def test_positions_belong_to_the_users_ids(self):
        path = [50, 7, 10**18, 3, 900, 12]
        text = "".join(f"{a} {b} 9\r\n" for a, b in zip(path, path[1:]))
        done = self.mloga("order", "-", input=text)
        self.assertTrue(done.stdout.startswith("# node\tposition\n"))
        position = {int(node): int(place) for node, place in rows(done.stdout)}
        self.assertIn([position[node] for node in path], [[0, 1, 2, 3, 4, 5], [5, 4, 3, 2, 1, 0]])
        self.assertIn("third column was ignored", done.stderr)
        self.assertNotIn("\r", done.stderr)

    def test_report_agrees_with_the_order_and_with_score(self):
        graph = self.generate()
        done = self.mloga("order", graph, "-o", "o", "--report", "r.json", "--quiet", "--reach", 3, "--threads", 3)
        self.assertEqual(done.stderr, "")
        report = json.loads(self.read("r.json"))
        position = {node: int(place) for node, place in rows(self.read("o"))}
        lengths = [math.log2(abs(position[a] - position[b])) for a, b in rows(self.read(graph))]
        self.assertAlmostEqual(report["beta"], sum(lengths) / len(lengths))
        self.assertLess(report["beta"], report["before"]["beta"])
        for key, value in self.json_of("score", graph, "o", "--json").items():
            self.assertEqual(report[key], value)
        self.assertEqual(set(report["seconds"]), {"read", "solve", "write", "score", "total"})
        self.assertEqual((report["options"]["paper"]["reach"], report["options"]["threads"]), (3, 3))
        self.assertEqual(report["levels"][0]["arcs"], report["arcs"])

    def test_independent_scorer_agrees(self):
        self.need_reference_data()
        judge = self.folder / "judge"
        subprocess.run(["c++", "-O1", "-std=c++20", SHARED / "tools/judge.cpp", "-o", judge], check=True)
        self.mloga("generate", "communities", "--nodes", 2000, "--degree", 40, "-o", "g.txt")
        report = self.json_of("compress", "g.txt", "-o", "c", "--report", "-", "--preset", "fast")
        figures = subprocess.check_output([judge, "g.txt", "c.order"], cwd=self.folder, text=True).split()
        self.assertEqual(figures, [f"{report[key]:.3f}" for key in ("beta", "log_gap", "bv_bits_per_link")])

    def test_summary_gives_the_same_figures_without_a_report(self):
        def figures(*words):
            said = self.mloga("compress", graph, "-o", "c", "--preset", "fast", *words).stderr
            return [line for line in said.splitlines() if line.startswith(("beta", "log gap", "BV bits"))]

        graph = self.generate()
        self.assertEqual(len(plain := figures()), 3)
        self.assertEqual(plain, figures("--report", "r.json"))

    def test_seed_changes_the_order_and_threads_do_not(self):
        graph = self.generate()
        first = self.mloga("order", graph, "--threads", 1).stdout
        self.assertEqual(self.mloga("order", graph, "--threads", 7, "--runtime", "openmp", "--pin").stdout, first)
        self.assertNotEqual(self.mloga("order", graph, "--seed", 2).stdout, first)

    def test_default_threads_follow_affinity_and_ignore_openmp_binding(self):
        graph = self.write("g.txt", "1 2\n")

        def threads(**options):
            return self.json_of("order", graph, "-o", "o", "--report", "-", **options)["options"]["threads"]

        self.assertEqual(threads(env={**os.environ, "OMP_PROC_BIND": "true"}), threads())
        self.assertEqual(threads(preexec_fn=lambda: os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])), 1)

    def test_ctrl_c_writes_the_best_order_so_far(self):
        graph = self.generate()
        command = [MLOGA, "order", graph, "-o", "o", "--time-limit", "1000", "--verbose"]
        with subprocess.Popen(command, cwd=self.folder, stderr=subprocess.PIPE, text=True) as process:
            next(line for line in process.stderr if "block moves 2" in line)
            process.send_signal(signal.SIGINT)
            self.assertIn("best order so far", process.stderr.read())
        self.assertEqual(process.returncode, 0)
        self.assertLess(self.json_of("score", graph, "o", "--json")["beta"], 5)

    def test_bad_usage_is_status_2(self):
        graph = self.write("g.txt", "1 2\n")
        for words in [(), ("sort",), ("order",), ("order", graph, "--preset", "x"), ("order", graph, "--threads", 0),
                      ("order", graph, "--seed", -1), ("order", graph, "--directed", "--undirected"),
                      ("order", graph, "--omega", 2), ("order", graph, "--time-limit", "nan"),
                      ("order", graph, "--method", "bfs", "--time-limit", 1), ("generate", "tree", "-o", "x"),
                      ("convert", graph, "-o", "x.gr"), ("compare", graph, "--methods", "x"), ("scale",),
                      ("apply", graph, "", "-o", "x")]:
            self.assertEqual(self.mloga(*words, status=2).stdout, "")
