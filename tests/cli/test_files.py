import bz2
import gzip
import lzma

from program import ProgramTest, rows


class Files(ProgramTest):
    def test_decompress_gives_back_every_row(self):
        arcs = [("7", "7"), ("7", "Ann Lee"), ("Ann Lee", "007"), (str(10**18), "7"), ("7", "Ann Lee")]
        graph = self.write("g.csv", "source,target,weight\n" + "".join(f"{a},{b},2\n" for a, b in arcs))
        for form in ("pairs", "inverse"):
            said = self.mloga("compress", graph, "-o", "c", "--weighted", "--zeta-k", 2, "--order-format", form).stderr
            self.assertIn("BV bits per link", said)
            self.mloga("decompress", "c", "-o", "back.txt", "--order-format", form)
            self.assertCountEqual(rows(self.read("back.txt")), [(*arc, "2") for arc in arcs])

    def test_apply_renames_each_node_to_its_position(self):
        graph = self.write("g.txt", "10 20 0.5\n20 30 4\n")
        order = self.write("o", "10\t1\n20\t2\n30\t0\n")
        done = self.mloga("apply", graph, order, "--weighted", "-o", "/dev/stdout")
        self.assertEqual(rows(done.stdout), [("1", "2", "0.5"), ("2", "0", "4")])

    def test_every_format_keeps_the_score(self):
        graph = self.generate()
        self.mloga("order", graph, "-o", "o", "--preset", "fast")
        expected = self.json_of("score", graph, "o", "--json")
        for name in ("a.txt.zst", "a.mtx", "a.metis.gz", "a.bv"):
            self.mloga("apply", graph, "o", "-o", name)
            found = self.json_of("score", name, "--json")
            self.assertEqual(found["bv_bits_per_link"], expected["bv_bits_per_link"])
            self.assertAlmostEqual(found["beta"], expected["beta"])

    def test_compression_is_what_other_tools_read_and_write(self):
        graph = self.generate(20_000)
        for suffix, codec in ((".gz", gzip), (".bz2", bz2), (".xz", lzma)):
            self.mloga("convert", graph, "-o", "c" + suffix)
            self.assertEqual(codec.decompress((self.folder / ("c" + suffix)).read_bytes()).decode(), self.read(graph))
            done = self.mloga("convert", "-", "-o", "-", input=codec.compress(b"1 2\n") * 2, text=False)
            self.assertEqual(rows(done.stdout.decode()), [("1", "2")] * 2)
