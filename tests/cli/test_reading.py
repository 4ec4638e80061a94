"""Graphs in parts and in raw formats, and tables whose ends are in doubt."""
import gzip
import struct
import tarfile

from program import ProgramTest, rows


class Reading(ProgramTest):
    def arcs(self, *words):
        return sorted(row[:2] for row in rows(self.mloga("convert", *words, "-o", "-").stdout))

    def tar_of(self, name):
        with tarfile.open(self.folder / f"{name}.tar", "w") as tar:
            tar.add(self.folder / name, name)
        return f"{name}.tar"

    def test_the_names_of_folders_are_columns(self):
        for day, text in (1, 'src,dst,note\r\n1,2,"a\nb"\r\n'), (2, "src,dst,note\n2,3,c"):
            (self.folder / f"t/day={day}").mkdir(parents=True)
            self.write(f"t/day={day}/part-00000.csv", text)
        for name in "t", self.tar_of("t"):
            self.mloga("convert", name, "-o", "out.csv")
            self.assertEqual(self.read("out.csv"), 'src,dst,note,day\n1,2,"a\nb",1\n2,3,c,2\n')
        self.write("t/part-00001.csv", "src,dst,note\n3,4,d\n")
        self.assertIn("this part's columns", self.mloga("score", "t", status=1).stderr)

    def test_parts_are_one_graph_and_a_fault_names_its_part(self):
        (self.folder / "t").mkdir()
        self.write("t/_SUCCESS", "")
        self.write("t/part-00000.csv", "src,dst\n1,2")
        (self.folder / "t/part-00001.csv.gz").write_bytes(gzip.compress(b"src,dst\n2,3\n"))
        for name in "t", self.tar_of("t"):
            self.assertEqual(self.arcs(name), [("1", "2"), ("2", "3")])
        for text in "dst,src\n3,4\n", "who,whom\nann,bob\n", "src,dst,w\n3,4,5\n":
            self.write("t/part-00002.csv", text)
            self.assertIn("part-00002.csv:1: this part's columns", self.mloga("score", "t", status=1).stderr)
        self.write("t/part-00002.csv", "src,dst\n3,4\n5\n")
        self.assertIn("t/part-00002.csv:3:", self.mloga("score", "t", status=1).stderr)
        self.write("t/ages.csv", "1,30\n")
        self.assertIn("not all parts", self.mloga("score", "t", status=1).stderr)

    def test_raw_pairs_are_little_endian_both_ways(self):
        graph = self.write("g.txt", "35615 7\n")  # its first bytes are those of gzip
        for name, code in ("pairs32", "<2I"), ("pairs64", "<2Q"):
            self.mloga("convert", graph, "-o", f"g.{name}")
            self.assertEqual((self.folder / f"g.{name}").read_bytes(), struct.pack(code, 35615, 7))
            self.assertEqual(self.arcs(f"g.{name}"), [("35615", "7")])
        big = self.write("big.txt", f"1 {2 ** 32}\n")
        self.assertIn("pairs64", self.mloga("convert", big, "-o", "b.pairs32", status=1).stderr)
        self.assertIn("within a pair", self.mloga("score", "g.pairs32", "--format", "pairs64", status=1).stderr)

    def test_webgraphs_text_counts_its_lists(self):
        self.assertEqual(self.arcs(self.write("g.graph-txt", "3\n1 2\n\n0\n")), [("0", "1"), ("0", "2"), ("2", "0")])
        self.assertIn("2 of its 3", self.mloga("score", self.write("g.graph-txt", "3\n1 2\n\n"), status=1).stderr)

    def test_files_for_gap_have_no_comments(self):
        graph = self.write("g.txt", "# Undirected\n1 2 5\n")
        self.mloga("convert", graph, "-o", "g.wel")
        self.assertEqual(self.read("g.wel"), "1 2 5\n2 1 5\n")
        self.mloga("convert", graph, "-o", "g.el", status=1)
        self.mloga("convert", graph, "-o", "g.el", "--lossy")
        self.assertEqual(self.read("g.el"), "1 2\n2 1\n")
        self.mloga("convert", graph, "-o", "g.sg", status=2)

    def test_a_column_that_counts_the_rows_or_spells_out_another_gets_a_question(self):
        for row, ends in ("{i},{u},{v}", "2,3"), ("d{u},drug {u},{v}", "1,3"):
            graph = self.write("g.csv", "".join(row.format(i=i, u=i // 50, v=i * 7 % 311) + "\n" for i in range(5000)))
            self.assertIn(f"--columns {ends}", self.mloga("score", graph, status=1).stderr)
            self.assertEqual(self.json_of("score", graph, "--columns", ends, "--json")["arcs"], 5000)

    def test_a_row_unlike_the_rest_is_named(self):
        for row, last in ("{} {}\n", "(3000 rows)"), ("a{} a{}\n", "New Town a5"):
            graph = self.write("g.txt", "".join(row.format(i // 3, i % 7) for i in range(3000)) + last)
            self.assertIn("g.txt:3001:", self.mloga("score", graph, status=1).stderr)

    def test_two_sides_can_be_sized(self):
        graph = self.write("g.txt", "0 4\n1 0\n")
        self.assertEqual(self.json_of("score", graph, "--nodes", "3,6", "--json")["nodes"], 9)
        self.assertIn("out of range", self.mloga("score", graph, "--nodes", "6,3", status=1).stderr)

    def test_tables_without_ids_lists_of_ids_and_nodes_without_edges_follow_an_order(self):
        order = self.write("o.txt", "0\t2\n1\t0\n2\t1\n")
        for flag, given, expected in (("--no-ids", "0.5,a\n1.5,b\n2.5,c\n", "1.5,b\n2.5,c\n0.5,a\n"),
                                      ("--id-list", "2\n0\n2\n", "1\n2\n1\n"),
                                      ("--keep-unlinked", "id,x\n0,a\n7,d\n1,b\n2,c\n", "id,x\n0,b\n1,c\n2,a\n3,d\n")):
            table = self.write("t.csv", given)
            self.assertEqual(self.mloga("apply", table, order, flag, "-o", "-").stdout, expected)
            self.mloga("apply", table, order, "--node-data", "-o", "-", status=1)
