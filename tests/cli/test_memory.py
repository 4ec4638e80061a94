"""--memory is a ceiling that the process keeps."""
import json
import re
import subprocess
import unittest

from program import MLOGA, SANITIZED, ProgramTest, rows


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
        self.assertRegex(done.stderr, r"g.mtx:2: .* may use 8192 MiB; \d{5} MiB should be enough")

    def test_more_arcs_than_32_bits_can_count_are_read_in_place_but_not_loaded(self):
        def gamma(x):
            return f"{x + 1:b}".zfill(2 * (x + 1).bit_length() - 1)

        def write_bits(name, bits):
            bits += "0" * (-len(bits) % 64)
            (self.folder / name).write_bytes(int(bits, 2).to_bytes(len(bits) // 8, "big"))

        n = 66_000  # each list is one interval of all the nodes
        lists = [gamma(n) + gamma(1) + gamma(max(2 * node - 1, 0)) + gamma(n - 4) for node in range(n)]
        write_bits("g.graph", "".join(lists))
        write_bits("g.offsets", gamma(0) + "".join(gamma(len(bits)) for bits in lists))
        self.write("g.properties", f"graphclass=it.unimi.dsi.webgraph.BVGraph\nversion=0\nnodes={n}\narcs={n * n}\n"
                   "windowsize=0\nmaxrefcount=3\nminintervallength=4\nzetak=3\ncompressionflags=\n")
        self.assertEqual(rows(self.mloga("neighbours", "g", n - 1).stdout), [(str(n - 1), str(v)) for v in range(n)])
        done = self.mloga("order", "g.graph", "--memory", "8G", status=1)
        self.assertRegex(done.stderr, r"4356000000 arcs, .* 8192 MiB")

    @unittest.skipIf(SANITIZED, "sanitizers keep their own heap")
    def test_it_holds_for_text_on_the_ordinary_heap(self):
        self.write("o", "".join(f"{i}\t{i}\n" for i in range(100_000)))
        self.write("t.txt", "".join(f"{i} {'x' * 1000}\n" for i in range(100_000)))
        said = self.mloga("apply", "t.txt", "o", "--node-data", "--memory", "60M", "-o", "out.txt", status=1).stderr
        self.assertIn("out of memory", said)

    @unittest.skipIf(SANITIZED, "sanitizers keep their own heap")
    def test_a_tight_one_gives_one_order_and_a_tighter_one_a_figure(self):
        self.mloga("generate", "communities", "--nodes", 600_000, "--degree", 12, "--shuffle", "-o", "g.txt")
        orders = set()
        for threads in (1, 2):
            done = self.mloga("order", "g.txt", "--memory", "130M", "--threads", threads, "--report", "r.json")
            self.assertIn("memory is short", done.stderr)
            self.assertLess(json.loads(self.read("r.json"))["peak_memory_bytes"], 130 << 20)
            orders.add(done.stdout)
        self.assertEqual(len(orders), 1)
        self.write("o", "earlier")
        done = self.mloga("order", "g.txt", "--memory", "50M", "-o", "o", status=1)
        self.assertEqual(self.read("o"), "earlier")
        self.mloga("order", "g.txt", "--memory", re.search(r"(\d+) MiB should be enough", done.stderr)[1] + "M")

    @unittest.skipIf(SANITIZED, "sanitizers keep their own heap")
    def test_every_subcommand_keeps_to_it(self):
        graph = self.generate(200_000)
        self.mloga("pack", self.write("same.txt", "1 2\n" * 10 ** 7), "-o", "same.mlg")
        self.mloga("compress", self.write("hub.txt", "".join(f"{'h' * 9000} n{i}\n" for i in range(9000))), "-o", "hub")
        for status, words in ((0, "unpack same.mlg -o o.txt"), (0, "unpack same.mlg -o o.npy"), (0, "decompress hub"),
                              (0, f"neighbours hub {'h' * 9000}"), (1, f"convert {graph} -o o.txt.xz --threads 8"),
                              (1, f"convert {graph} -o o.txt.bz2 --threads 8"), (0, "scale --weak --nodes 900")):
            with self.subTest(words[:40]):
                done = subprocess.run(["time", "-f", "%M", MLOGA, *words.split(), "--memory", "64M"], cwd=self.folder,
                                      stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, timeout=60)
                self.assertIn(done.returncode, (0, status), done.stderr)
                self.assertLess(int(done.stderr.split()[-1]), 64 << 10)
