import csv
import math
import statistics

from program import ProgramTest


class Compare(ProgramTest):
    def test_the_size_row_is_what_compress_writes(self):
        graph = self.generate()
        methods = self.json_of("compare", graph, "--methods", "bfs", "--json")["graphs"][0]["methods"]
        size = next(row for row in methods if row["method"] == "multiscale-size")
        report = self.json_of("compress", graph, "-o", "g", "--report", "-")
        self.assertAlmostEqual(size["written_bits_per_link"], report["written_bits_per_link"], delta=0.02)

    def test_seeds_give_the_mean_and_the_spread_of_each_run(self):
        words = "compare", self.generate(100), "--methods", "random", "--seeds", "1,2,3", "--preset", "fast"
        table = csv.DictReader(self.mloga(*words, "--csv").stdout.splitlines())
        runs = [row for row in table if row["method"] == "random"]
        self.assertEqual([(row["seed"], row["preset"]) for row in runs], [(seed, "fast") for seed in "123"])
        betas = [float(row["beta"]) for row in runs]
        self.assertIn(f"{statistics.mean(betas):.3f} +-{statistics.stdev(betas):.3f}", self.mloga(*words).stdout)

    def test_orders_of_other_tools_and_the_mean_over_the_best(self):
        for name, nodes in ("a", 4), ("b", 6):
            self.write(name, "".join(f"{i} {i + 1}\n" for i in range(nodes - 1)))
            self.write(name + ".perm", "position\n" + "".join(f"{(i + 1) % nodes + 1}\n" for i in range(nodes)))
        words = "compare", "a", "b", "--methods", "bfs", "--order", "<x>={}.perm", "--order-format", "positions"
        graphs = self.json_of(*words, "--json")["graphs"]
        self.assertEqual([graph["methods"][-1]["beta"] for graph in graphs], [math.log2(3) / 3, math.log2(5) / 5])
        ratios = [graph["methods"][-1]["bv_bits_per_link"] / min(row["bv_bits_per_link"] for row in graph["methods"])
                  for graph in graphs]
        last = self.mloga(*words, "--html", "p.html").stdout.splitlines()[-1].split()
        self.assertEqual(last[3], f"{statistics.geometric_mean(ratios):.3f}")
        self.assertIn("&#60;x&#62;", self.read("p.html"))
        self.assertNotIn("<x>", self.read("p.html"))

    def test_a_bad_input_fails_before_any_work(self):
        self.assertEqual(self.mloga("compare", self.generate(), self.write("bad.txt", "1 2\n3\n"), status=1).stdout, "")


class Growth(ProgramTest):
    def test_the_slope_is_that_of_the_runs(self):
        study = self.json_of("scale", "grid", "--nodes", "100,900,2500", "--method", "rcm", "--repeat", 1,
                             "--json", "--plot", "p.svg")
        self.assertEqual([curve["method"] for curve in study["methods"]], ["multiscale", "rcm"])
        for curve in study["methods"]:
            sizes = [math.log(run["nodes"] + run["arcs"]) for run in curve["runs"]]
            times = [math.log(run["seconds"]) for run in curve["runs"]]
            self.assertAlmostEqual(curve["slope"], statistics.linear_regression(sizes, times).slope)
        self.assertIn("<svg", self.read("p.svg"))
