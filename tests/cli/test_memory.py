"""--memory is a ceiling that the process keeps."""
import json
import unittest

from program import SANITIZED, ProgramTest


class Ceiling(ProgramTest):
    def test_a_size_needs_a_number_and_at_most_one_unit(self):
        for size in ("0", "-1G", "G", "2GB", "1e9", "nan", "99999999T"):
            self.assertIn("is not a size", self.mloga("order", "g.txt", "--memory", size, status=2).stderr)

    def test_the_report_records_it(self):
        done = self.mloga("order", self.generate(500), "--memory", "1.5g", "-o", "o", "--report", "-")
        report = json.loads(done.stdout)
        self.assertEqual((report["options"]["memory"], report["economies"]), (3 << 29, []))

    def test_a_header_that_cannot_fit_is_refused_at_once(self):
        self.write("g.mtx", "%%MatrixMarket matrix coordinate pattern symmetric\n65608366 65608366 1806067135\n")
        done = self.mloga("order", "g.mtx", "--memory", "8G", status=1)
        self.assertRegex(done.stderr, r"g.mtx:2: .* need at least 1\d{4} MiB of memory; there are 8192 MiB")

    @unittest.skipIf(SANITIZED, "sanitizers keep their own heap")
    def test_a_tight_one_gives_one_order_and_a_tighter_one_a_figure(self):
        self.mloga("generate", "communities", "--nodes", 200_000, "--degree", 40, "--shuffle", "-o", "g.txt")
        orders = set()
        for threads in (1, 2):
            done = self.mloga("order", "g.txt", "--memory", "80M", "--threads", threads, "--report", "r.json")
            self.assertIn("memory is short", done.stderr)
            self.assertLess(json.loads(self.read("r.json"))["peak_memory_bytes"], 80 << 20)
            orders.add(done.stdout)
        self.assertEqual(len(orders), 1)
        self.write("o", "earlier")
        done = self.mloga("order", "g.txt", "--memory", "36M", "-o", "o", status=1)
        self.assertRegex(done.stderr, r"out of memory: reading .* needs about [4-9]\d MiB")
        self.assertEqual(self.read("o"), "earlier")
