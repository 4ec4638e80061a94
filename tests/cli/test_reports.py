import base64
import csv
import io
import re
import struct
import zlib
from xml.etree import ElementTree

from program import ProgramTest

AWKWARD = "=<b>&\"x\",'y'.txt"


def png_pixels(data):
    """The rows of an unfiltered 8-bit palette image."""
    width, height = struct.unpack(">II", data[16:24])
    packed, start = b"", 8
    while start < len(data):
        length, kind = struct.unpack(">I4s", data[start:start + 8])
        packed += data[start + 8:start + 8 + length] if kind == b"IDAT" else b""
        start += length + 12
    raw = zlib.decompress(packed)
    return [raw[y * (width + 1) + 1:(y + 1) * (width + 1)] for y in range(height)]


class Reports(ProgramTest):
    def test_compare_marks_the_best_and_agrees_with_order(self):
        graph = self.generate()
        table = self.mloga("compare", graph).stdout.splitlines()[2:]
        self.assertEqual(len(table), 14)
        self.assertEqual([line.split()[0] for line in table if line.split()[1].endswith("*")], ["multiscale"])
        methods = self.json_of("compare", graph, "--methods", "rcm", "--json")["graphs"][0]["methods"]
        self.assertEqual([row["method"] for row in methods], ["multiscale", "multiscale-gap", "rcm"])
        report = self.json_of("order", graph, "--method", "rcm", "-o", "o", "--report", "-")
        self.assertEqual(methods[2]["beta"], report["beta"])

    def test_file_names_stay_text(self):
        graph = self.generate(name=AWKWARD)
        done = self.mloga("compare", graph, "--methods", "bfs", "--csv", "--html", "p.html", "--preset", "fast")
        self.assertEqual({row["graph"] for row in csv.DictReader(io.StringIO(done.stdout))}, {"'" + AWKWARD})
        page = self.read("p.html")
        self.assertNotIn("<b>", page)
        pictures = re.findall(r'src="data:image/png;base64,([^"]+)"', page)
        self.assertEqual([len(png_pixels(base64.b64decode(picture, validate=True))) for picture in pictures], [256] * 3)
        self.assertEqual(page.count("src="), 3)
        study = self.json_of("scale", graph, "--json", "--repeat", 1, "--plot", "s.svg", "--preset", "fast")
        self.assertEqual(study["graph"], AWKWARD)
        self.assertIn(AWKWARD, "".join(ElementTree.fromstring(self.read("s.svg")).itertext()))

    def test_plot_shows_a_path_gathering_on_the_diagonal(self):
        graph = self.write("g.txt", "".join(f"{i * 37 % 101} {(i + 1) * 37 % 101}\n" for i in range(100)))
        self.mloga("plot", graph, "-o", "p.png")
        panels = png_pixels((self.folder / "p.png").read_bytes())[88:600]
        before, after = ([abs(x - y) for y, row in enumerate(panels) for x in range(512) if row[left + x]]
                         for left in (24, 560))
        self.assertGreater(min(before), 100)
        self.assertLess(sorted(after)[len(after) * 9 // 10], 16)

    def test_scale_covers_every_runtime_and_thread_count(self):
        options = ("--threads", "1,3", "--repeat", 1, "--preset", "fast")
        study = self.json_of("scale", self.generate(5000), *options, "--runtime", "tbb,openmp", "--json")
        self.assertEqual([(run["runtime"], run["threads"]) for run in study["runs"]],
                         [("tbb", 1), ("tbb", 3), ("openmp", 1), ("openmp", 3)])
        one, three = (run["phases"]["total"] for run in study["runs"][:2])
        self.assertAlmostEqual(three["efficiency"], one["seconds"] / three["seconds"] / 3)
        self.assertGreater(study["barriers"], 0)
        self.assertLessEqual(study["projected_speed_up_bound"]["64"], 1 / study["serial_share"])
        weak = self.mloga("scale", "grid", "--weak", "--nodes", 400, *options, "--csv").stdout
        self.assertEqual({row["nodes"] for row in csv.DictReader(io.StringIO(weak))}, {"400", "1200"})
