import base64
import csv
import io
import json
import re
import struct
import subprocess
import time
import zlib
from xml.etree import ElementTree

from program import MLOGA, ProgramTest

AWKWARD = "=<b>&\"x\",'y'.txt"


def png_size(data):
    assert data.startswith(b"\x89PNG")
    return struct.unpack(">II", data[16:24])


def png_rows(data):
    """The bytes of each row of an 8-bit RGB image."""
    packed, start = b"", 8
    while start < len(data):
        length, kind = struct.unpack(">I4s", data[start:start + 8])
        packed += data[start + 8:start + 8 + length] if kind == b"IDAT" else b""
        start += length + 12
    raw, stride = zlib.decompress(packed), 3 * png_size(data)[0] + 1
    above = bytes(stride + 2)
    for start in range(0, len(raw), stride):
        row = bytearray(3) + raw[start + 1:start + stride]
        for i in range(3, len(row)):
            a, b, c = row[i - 3], above[i], above[i - 3]
            paeth = a if a == b == c else min(a, b, c, key=lambda x: abs(a + b - c - x))
            row[i] = (row[i] + (0, a, b, (a + b) // 2, paeth)[raw[start]]) % 256
        yield (above := row)[3:]


class Reports(ProgramTest):
    def test_compare_marks_the_best_and_agrees_with_order(self):
        graph = self.generate()
        table = self.mloga("compare", graph).stdout.splitlines()[2:]
        self.assertEqual(len(table), 16)
        self.assertEqual([line.split()[0] for line in table if line.split()[1].endswith("*")], ["multiscale"])
        methods = self.json_of("compare", graph, "--methods", "rcm", "--json")["graphs"][0]["methods"]
        self.assertEqual([row["method"] for row in methods], ["multiscale", "multiscale-gap", "multiscale-locality",
                                                              "multiscale-size", "rcm"])
        for row in methods:
            method, _, objective = row["method"].partition("-")
            report = self.json_of("order", graph, "--method", method, "--objective", objective or "distance",
                                  "-o", "o", "--report", "-")
            self.assertEqual(row["beta"], report["beta"])

    def test_file_names_stay_text(self):
        graph = self.generate(name=AWKWARD)
        done = self.mloga("compare", graph, "--methods", "bfs", "--csv", "--html", "p.html", "--preset", "fast")
        self.assertEqual({row["graph"] for row in csv.DictReader(io.StringIO(done.stdout))}, {"'" + AWKWARD})
        page = self.read("p.html")
        self.assertNotIn("<b>", page)
        pictures = re.findall(r'src="data:image/png;base64,([^"]+)"', page)
        self.assertEqual([png_size(base64.b64decode(data, validate=True)) for data in pictures], [(256, 256)] * 5)
        self.assertEqual(page.count("src="), 5)
        study = self.json_of("scale", graph, "--json", "--repeat", 1, "--plot", "s.svg", "--preset", "fast")
        self.assertEqual(study["graph"], AWKWARD)
        self.assertIn(AWKWARD, "".join(ElementTree.fromstring(self.read("s.svg")).itertext()))

    def test_plot_shows_a_path_gathering_on_the_diagonal(self):
        graph = self.write("g.txt", "".join(f"{i * 37 % 101} {(i + 1) * 37 % 101}\n" for i in range(100)))
        self.mloga("plot", graph, "-o", "p.png")
        drawn = list(png_rows((self.folder / "p.png").read_bytes()))
        inside = range(3, 509)
        before, after = ([abs(x - y) for y in inside for x in inside if drawn[96 + y][3 * (left + x)] < 255]
                         for left in (96, 672))
        self.assertGreater(min(before), 100)
        self.assertLess(sorted(after)[len(after) * 9 // 10], 16)

    def test_plot_takes_its_format_from_the_extension(self):
        graph = self.generate(name="граф.txt")
        for name in "p.png", "p.svg", "p.pdf":
            self.mloga("plot", graph, "--preset", "fast", "--size", "700x400", "-o", name)
        self.assertEqual(png_size((self.folder / "p.png").read_bytes()), (700, 400))
        self.assertTrue(ElementTree.fromstring(self.read("p.svg")).tag.endswith("svg"))
        self.assertTrue((self.folder / "p.pdf").read_bytes().startswith(b"%PDF"))

    def test_scale_covers_every_runtime_and_thread_count(self):
        options = ("--threads", "1,3", "--repeat", 1, "--preset", "fast")
        study = self.json_of("scale", self.generate(5000), *options, "--runtime", "tbb,openmp", "--json")
        self.assertEqual([(run["runtime"], run["threads"]) for run in study["runs"]],
                         [("tbb", 1), ("tbb", 3), ("openmp", 1), ("openmp", 3)])
        one, three = (run["phases"]["total"] for run in study["runs"][:2])
        self.assertAlmostEqual(three["efficiency"], one["seconds"] / three["seconds"] / 3)
        self.assertGreater(study["barriers"], 0)
        self.assertLessEqual(study["projected_speed_up"]["64"], 1 / study["serial_share"])
        for speed_ups in study["projected_speed_up"], *study["projected_command"].values():
            self.assertEqual([0 < speed_ups[cores] <= int(cores) for cores in speed_ups], [True] * 3)
        weak = self.mloga("scale", "grid", "--weak", "--nodes", 400, *options, "--csv").stdout
        self.assertEqual({row["nodes"] for row in csv.DictReader(io.StringIO(weak))}, {"400", "1200"})

    def test_a_study_of_a_whole_command_is_saved_and_drawn_again(self):
        table = self.mloga("scale", self.generate(), "--command", "compress", "--preset", "fast", "--threads", "1,999",
                           "--repeat", 2, "-o", "s").stdout
        self.assertIn("more threads than cores", table)
        study = json.loads(self.read("s.json"))
        self.assertTrue(study["complete"] and study["processor"] and study["compiler"])
        for run in study["runs"]:
            self.assertAlmostEqual(run["phases"]["total"]["seconds"], sum(run["repeats"]) / 2)
            self.assertTrue(run["peak_memory_bytes"] > 0 and run["bandwidth"] > 0 and "write" in run["phases"])
        self.assertIn("least_total", self.read("s.csv"))
        self.mloga("scale", "s.json", "--plot", "again.svg")
        self.assertIn("efficiency", self.read("again.svg"))

    def test_a_study_that_is_stopped_keeps_its_rows(self):
        command = [MLOGA, "scale", self.generate(), "--threads", "1,2,3,4,5,6,7,8", "--repeat", "2",
                   "-o", "s", "--json"]
        with subprocess.Popen(command, cwd=self.folder, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
            while not (self.folder / "s.json").exists() and process.poll() is None:
                time.sleep(0.01)
            process.terminate()
            study = json.loads(process.communicate()[0])
        self.assertTrue(study["runs"] and not study["complete"])
