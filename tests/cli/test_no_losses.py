"""No value and no row is lost without a word."""
import gzip
import io
import os
import signal
import struct
import subprocess
import tempfile
import tarfile
import zipfile

from program import MLOGA, ProgramTest, rows

BANNER = "%%MatrixMarket matrix coordinate "
PAIRS = [(a, b) for a in range(1, 9) for b in range(1, 9) if (3 * a + b) % 4 == 0 and a != b]


class Reading(ProgramTest):
    def convert(self, text, *flags, name="g.txt", status=0):
        """The rows that come back, and what is said."""
        done = self.mloga("convert", self.write(name, text), "-o", "-", *flags, status=status)
        return sorted(tuple(cell.strip('"') for cell in row) for row in rows(done.stdout)), done.stderr

    def test_signs_survive_every_way_through(self):
        expected = [("1", "2", "-3"), ("1", "2", "1"), ("2", "3", "0.5"), ("3", "1", "-4")]
        self.assertEqual(self.convert("1 2 -3\n1 2 1\n2 3 0.5\n3 1 -4\n", "--weighted")[0], expected)
        self.assertIn("checked", self.mloga("pack", "g.txt", "--weighted", "-o", "g.mlg").stderr)
        self.assertEqual(rows(self.mloga("unpack", "g.mlg").stdout), expected)
        self.mloga("apply", "g.txt", self.write("o", "1 2\n2 1\n3 0\n"), "--weighted", "-o", "g.mtx")
        self.assertEqual(self.read("g.mtx"), BANNER + "real general\n3 3 4\n1 3 -4\n2 1 0.5\n3 2 -3\n3 2 1\n")
        self.assertAlmostEqual(self.json_of("score", "g.mlg", "--json")["beta"], 4 / 6.5)

    def test_a_skew_matrix_has_opposite_signs_across_its_diagonal(self):
        self.assertEqual(self.convert(BANNER + "real skew-symmetric\n2 2 1\n2 1 3\n", "--weighted")[0],
                         [("1", "2", "-3"), ("2", "1", "3")])

    def test_values_that_no_double_holds_come_back(self):
        for text, cells in ((BANNER + "complex general\n2 2 1\n2 1 3 4\n", ("2", "1", "3", "4")),
                            ("1 2 9007199254740993\n", ("1", "2", "9007199254740993"))):
            self.mloga("pack", self.write("g.txt", text), "--weighted", "-o", "g.mlg")
            self.assertEqual(rows(self.mloga("unpack", "g.mlg").stdout), [cells])

    def test_times_are_not_offered_as_weights(self):
        self.write("g.txt", "".join(f"{a} {b} {1_600_000_000 + a}\n" for a, b in PAIRS))
        self.assertNotIn("--weighted", self.mloga("pack", "g.txt", "-o", "g.mlg").stderr)

    def test_a_rectangular_matrix_keeps_its_shape(self):
        self.write("g.mtx", text := BANNER + "pattern general\n2 3 3\n1 3\n2 1\n2 2\n")
        self.mloga("apply", "g.mtx", self.write("o", "1 4\n2 1\n3 3\n4 0\n5 2\n"), "-o", "moved.mtx")
        self.assertEqual(self.read("moved.mtx"), BANNER + "pattern general\n2 3 3\n1 1\n1 3\n2 2\n")
        self.mloga("compress", "g.mtx", "-o", "c")
        self.assertEqual(self.mloga("decompress", "c", "--to", "mtx").stdout, text)

    def test_marked_lines_are_read_or_counted(self):
        self.assertEqual(self.convert("# pages\n%C3%89a\tb\nb\tc\n%22q\tc\nc\td\n")[0],
                         [("%22q", "c"), ("%C3%89a", "b"), ("b", "c"), ("c", "d")])
        body = "".join(f"n{a} n{b}\n" for a, b in PAIRS)
        for text in "%top n1\n" + body, "1 2\n# 3 4\n2 3\n":
            self.assertIn("1 lines that look like edges", self.convert(text)[1])
        for text in body + "//x n1\n" + body, "#a n1\n#b n1\n" + 3 * body:
            self.assertIn("double quotes", self.convert(text, status=1)[1])
        self.assertEqual(self.convert("#source target\n# made by hand\n1 2\n#end of it\n")[1], "")

    def test_an_empty_column_keeps_its_name(self):
        self.mloga("pack", self.write("g.csv", "a,b,note\n1,2,\n2,3,\n"), "-o", "g.mlg")
        self.mloga("unpack", "g.mlg", "-o", "back.csv")
        self.assertEqual(self.read("back.csv"), self.read("g.csv"))

    def test_other_layouts_are_named(self):
        edges = "".join(f"{a},{b}\n" for a, b in PAIRS)
        for text, word in (("".join(f"{i},{i}\n" for i in range(1, 9)) + "\n" + edges, "table of nodes"),
                           ("# a\nb 1.5\nc 2\n# b\nc 1\n", "LGL"),
                           ("".join(f"L{a // 5},{a // 5 + 40},P{a},{a},P{b},{b}\n" for a, b in PAIRS), "--columns 3,5"),
                           ("version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 5\n", "LFS")):
            self.assertIn(word, self.convert(text, status=1)[1])

    def test_invisible_ends_pad_a_number_but_belong_to_a_label(self):
        self.assertEqual(self.convert("1\u00a0\t2\n2\t\ufeff3\n")[0], [("1", "2"), ("2", "3")])
        back, said = self.convert("a\tb\u00a0\nb\ta\n\ufeffa\tb\n")
        self.assertEqual(back, [("a", "b\u00a0"), ("b", "a"), ("\ufeffa", "b")])
        self.assertIn("no-break space", said)

    def test_ordinary_files_are_read(self):
        for row, name in (("{}::{}::5", "{}"), ("{},,{}", "{}"), (",{},{}", "n{}"), ("{}\t\t{}", "n{}"),
                          ("{}::{}", "n{}"), ("{} {}", "http://x/{},1"), ("{} {}", "a;{}"), ("{} {}", "fe80::{}")):
            pairs = sorted((name.format(a), name.format(b)) for a, b in PAIRS)
            back = self.convert("".join(row.format(*pair) + "\n" for pair in pairs), "--arcs-only")[0]
            self.assertEqual(back, pairs, row + name)
        both = [("1", "2"), ("2", "1")]
        for text in "2 1 0001\n2 5\n1 5\n", "2 1 % two nodes\n2\n1\n", "2 1\n# lists\n2\n1\n":
            self.assertEqual(self.convert(text, "--arcs-only", name="g.graph")[0], both)
        self.assertEqual(self.convert(BANNER + "unsigned-integer symmetric\n2 2 1\n2 1 7\n", "--arcs-only")[0], both)

    def test_nodes_without_edges_go_through_every_subcommand(self):
        self.write("g.mtx", text := BANNER + "pattern general\n3 3 0\n")
        self.assertEqual(len(rows(self.mloga("order", "g.mtx").stdout)), 3)
        for there, back, name in ("pack", "unpack", "g.mlg"), ("compress", "decompress", "c"):
            self.mloga(there, "g.mtx", "-o", name)
            self.assertEqual(self.mloga(back, name, "--to", "mtx").stdout, text)
        self.assertEqual(self.json_of("score", self.write("empty.txt", ""), "--nodes", 4, "--json")["nodes"], 4)

    def test_a_damaged_later_gzip_member_is_an_error(self):
        member = gzip.compress(b"1 2\n")
        for damaged in b"\x1e" + member[1:], b"\0\0\0" + member[3:]:
            (self.folder / "g.gz").write_bytes(member + damaged)
            self.assertIn("damaged header", self.mloga("score", "g.gz", status=1).stderr)


class Members(ProgramTest):
    def member(self, name, *flags):
        return rows(self.mloga("convert", name, "-o", "-", *flags, env={"LC_ALL": "C"}).stdout)

    def test_every_member_of_a_tar_file_can_be_reached(self):
        with tarfile.open(self.folder / "a.tar", "w") as tar:
            for name, text in ("old/g.txt", b"1 2\n"), ("g.txt", b"3 4\n"), ("h.txt", b"5 6\n"), ("h.txt", b"7 8\n"):
                entry = tarfile.TarInfo(name)
                entry.size = len(text)
                tar.addfile(entry, io.BytesIO(text))
            link = tarfile.TarInfo("link.txt")
            link.type, link.linkname = tarfile.LNKTYPE, "g.txt"
            tar.addfile(link)
        for name, row in ("old/g.txt", "12"), ("g.txt", "34"), ("h.txt", "78"), ("link.txt", "34"):
            self.assertEqual(self.member("a.tar", "--member", name), [tuple(row)])

    def test_a_zip_file_with_accents_and_side_files(self):
        with zipfile.ZipFile(self.folder / "a.zip", "w") as archive:
            for name, text in (("x.npy", "\x93NUMPY"), ("id_mapping.txt", "1 5\n2 6\n"), ("g.properties", "a 1\nb 2\n"),
                               ("données/é.txt", "1 2\n")):
                archive.writestr(name, text)
        for flags in (), ("--member", "é.txt"):
            self.assertEqual(self.member("a.zip", *flags), [("1", "2")])


class Writing(ProgramTest):
    def test_text_is_not_written_under_the_name_of_a_binary_format(self):
        for words in ("convert", "-o", "g.npz"), ("convert", "-o", "g.parquet"), ("order", "-o", "g.npy"):
            self.assertIn("it writes", self.mloga(words[0], "absent.txt", *words[1:], status=2).stderr)

    def test_packing_a_compressed_set_keeps_its_ids(self):
        self.mloga("compress", self.write("g.txt", "x y\ny z\nz x\n"), "-o", "c")
        self.mloga("pack", "c", "-o", "c.mlg")
        self.assertEqual(rows(self.mloga("unpack", "c.mlg").stdout), [("x", "y"), ("y", "z"), ("z", "x")])

    def test_a_new_set_leaves_nothing_stale_and_spells_zeta_both_ways(self):
        self.write("c.ef", "of the earlier graph")
        for _ in range(2):
            self.mloga("compress", self.write("g.txt", "1 2\n"), "-o", "c", "--zeta-k", 2)
        self.assertEqual(sorted(os.listdir(self.folder)), ["c.graph", "c.offsets", "c.order", "c.properties", "g.txt"])
        self.assertIn("zetak=2\nzeta_k=2\n", self.read("c.properties"))

    def test_a_name_that_webgraph_rs_would_cut_is_remarked_on(self):
        said = self.mloga("compress", self.write("g.txt", "1 2\n"), "-o", "web.2027-01-02").stderr
        self.assertIn("or it opens web\n", said)

    def test_a_kill_at_any_rename_leaves_the_old_set_or_the_new(self):
        elsewhere = self.enterContext(tempfile.TemporaryDirectory(dir="/dev/shm"))
        graphs = [[("1", "2"), ("2", "3")], [("5", "4"), ("6", "4"), ("7", "6")]]
        for name, graph in zip(("old.txt", "new.txt"), graphs):
            self.write(name, "".join(f"{a} {b}\n" for a, b in graph))
        found = []
        for nth in range(1, 11):
            self.mloga("compress", "old.txt", "-o", f"c{nth}", "--method", "bfs")
            subprocess.run([MLOGA, "compress", "new.txt", "-q", "-o", f"c{nth}", "--method", "bfs",
                            "--report", f"{elsewhere}/r.json"], cwd=self.folder,
                           env={**os.environ, "LD_PRELOAD": os.environ["KILL_AT_RENAME"], "NTH_RENAME": str(nth),
                                "ASAN_OPTIONS": "verify_asan_link_order=0"})
            found.append(graphs.index(rows(self.mloga("decompress", f"c{nth}").stdout)))
        self.assertEqual(found, [0] * 5 + [1] * 5)

    def test_a_replaced_file_keeps_its_access_list(self):
        entries = (1, 6, 0xffffffff), (2, 6, 1234), (4, 0, 0xffffffff), (16, 6, 0xffffffff), (32, 0, 0xffffffff)
        acl = struct.pack("<I", 2) + b"".join(struct.pack("<HHI", *entry) for entry in entries)
        try:
            os.setxattr(path := self.folder / self.write("o", "earlier"), "system.posix_acl_access", acl)
        except OSError:
            self.skipTest("this file system has no access lists")
        self.mloga("order", self.write("g.txt", "1 2\n"), "-o", "o")
        self.assertEqual(os.getxattr(path, "system.posix_acl_access"), acl)

    def test_a_non_blocking_pipe_gets_everything(self):
        graph = self.generate(5000)
        reader, writer = os.pipe()
        os.set_blocking(writer, False)
        with subprocess.Popen([MLOGA, "convert", graph, "-o", "-"], cwd=self.folder, stdout=writer) as process:
            os.close(writer)
            with open(reader) as pipe:
                self.assertEqual(pipe.read(), self.read(graph))
        self.assertEqual(process.returncode, 0)

    def test_an_ignored_interrupt_stays_ignored(self):
        command = [MLOGA, "order", self.generate(), "-o", "o", "--time-limit", "1", "--verbose"]
        with subprocess.Popen(command, cwd=self.folder, stderr=subprocess.PIPE, text=True,
                              preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_IGN)) as process:
            next(line for line in process.stderr if "refining" in line)
            process.send_signal(signal.SIGINT)
            self.assertNotIn("interrupted", process.stderr.read())
