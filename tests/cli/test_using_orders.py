"""Putting an order to work: rows, node data, two sides, updates, and lists read in place."""
import json
import random
import shutil

from program import SHARED, ProgramTest, rows

RATINGS = "userId,movieId,rating\n1,2,4.5\n1,30,2\n2,1,5\n2,2,1\n"


class Applying(ProgramTest):
    def setUp(self):
        super().setUp()
        self.write("o", "a 2\nb 0\n\"c,d\" 1\n")

    def apply(self, text, *flags, status=0):
        (self.folder / "in.csv").write_bytes(text.encode())
        done = self.mloga("apply", "in.csv", "o", "-o", "-", *flags, status=status, text=False)
        return (done.stderr if status else done.stdout).decode()

    def test_keep_rows_changes_only_the_ends(self):
        text = '# note\r\nwhen,target,source,text\r\n007, {b} ,{a},"x,\ny"\r\n\r\n-1.50,{c},{a},\r\n007,{b},{a},=1\r\n'
        self.assertEqual(self.apply(text.format(a="a", b="b", c='"c,d"'), "--keep-rows"), text.format(a=2, b=0, c=1))
        self.assertIn("in.csv:3: node 'z' is unknown", self.apply("from,to\na,b\nz,a\n", "--keep-rows", status=1))

    def test_keep_rows_finds_each_kind_of_id_among_many(self):
        draw = random.Random(1)
        for form in "{}", "1{}000000000", "u{}", "a-name-too-long-for-a-slot-{}", '"say ""{}"""':
            spell = form.format
            position = dict(zip(map(spell, range(3000)), draw.sample(range(3000), 3000)))
            self.write("o", "".join(f"{node}\t{place}\n" for node, place in position.items()))
            arcs = list(zip(*(draw.choices(list(position), k=5000) for _ in range(2))))
            text = "".join(f"{a},{b}\n" for a, b in arcs)
            renamed = "".join(f"{position[a]},{position[b]}\n" for a, b in arcs)
            self.assertEqual(self.apply(text, "--keep-rows"), renamed)
            unknown, short = f"{spell(1)},{spell(3000)}\n", f"{spell(1)}\n"
            self.assertRegex(self.apply(text + unknown + short + text, "--keep-rows", status=1),
                             "in.csv:5001: node '.*3000.*' is unknown")
            self.assertRegex(self.apply(text + short + unknown, "--keep-rows", status=1), "in.csv:5001: .*two ids")

    def test_node_data_follow_their_nodes(self):
        self.assertEqual(self.apply('id,x\n"c,d",1.0\na,"p,q"\nb,\n', "--node-data"), 'id,x\n0,\n1,1.0\n2,"p,q"\n')
        self.assertEqual(self.apply("x\tname\n7\ta\n8\tb\n9\tc,d\n", "--node-data", "--columns", "name"),
                         "x\tname\n8\t0\n9\t1\n7\t2\n")
        for text, fault in (("a,1\nb,2\n", "'c,d' is missing"), ("a,1\nb,2\na,3\n", ":3: node 'a' is repeated"),
                            ("a,1\nz,2\n", ":2: node 'z' is unknown")):
            self.assertIn(fault, self.apply(text, "--node-data", status=1))


class TwoSides(ProgramTest):
    def setUp(self):
        super().setUp()
        self.write("r.csv", RATINGS)
        self.rows = [tuple(line.split(",")) for line in RATINGS.splitlines()[1:]]

    def test_the_flag_is_named_only_for_two_kinds_of_thing(self):
        self.assertIn("--bipartite", self.mloga("score", "r.csv", status=1).stderr)
        for header in "user_id,friend_id", "paper_id,cited_paper_id", "source,target", "id1,id2":
            self.write("f.csv", RATINGS.replace("userId,movieId", header))
            self.assertNotIn("--bipartite", self.mloga("score", "f.csv").stderr, header)

    def test_ids_come_back_as_they_were(self):
        for there, back, name in ("pack", "unpack", "g.mlg"), ("compress", "decompress", "c"):
            self.mloga(there, "r.csv", "--bipartite", "-o", name)
            self.assertEqual(rows(text := self.mloga(back, name).stdout), self.rows)
            self.assertEqual(self.json_of("score", "-", "--json", input=text)["nodes"], 5)
        self.assertEqual(rows(self.mloga("neighbours", "c", 2).stdout), self.rows[2:])

    def test_an_order_gives_each_sides_positions(self):
        report = self.json_of("order", "r.csv", "--bipartite", "-o", "o", "--report", "-")
        self.assertEqual(self.json_of("score", "r.csv", "o", "--bipartite", "--json")["beta"], report["beta"])
        place = {(side, node): position for side, node, position, _ in rows(self.read("o"))}
        self.assertEqual(sorted((side, position) for (side, _), position in place.items()),
                         [("1", "0"), ("1", "1"), ("2", "0"), ("2", "1"), ("2", "2")])
        moved = [(place["1", user], place["2", movie], stars) for user, movie, stars in self.rows]
        self.assertEqual(rows(self.mloga("apply", "r.csv", "o", "--bipartite", "-o", "-").stdout), sorted(moved))
        kept = self.mloga("apply", "r.csv", "o", "--keep-rows", "-o", "-").stdout
        self.assertEqual([tuple(line.split(",")) for line in kept.splitlines()[1:]], moved)
        self.assertIn("\n2 3 4\n", self.mloga("apply", "r.csv", "o", "--bipartite", "--to", "mtx", "-o", "-").stdout)
        titles = self.mloga("apply", self.write("m.tsv", "1\tx\n2\ty\n30\tz\n"), "o", "--node-data", "--side", 2,
                            "-o", "-").stdout
        self.assertEqual(rows(titles), sorted(zip((place["2", movie] for movie in ("1", "2", "30")), "xyz")))
        self.assertIn("--bipartite", self.mloga("score", "r.csv", "o", status=1).stderr)


class Later(ProgramTest):
    def test_update_takes_a_changed_graph_and_initial_names_it(self):
        arcs = rows(self.read(self.generate(2000)))
        for name, gone in ("old.txt", "00"), ("new.txt", "50"):
            self.write(name, "".join(f"{a} {b}\n" for a, b in arcs if gone not in (a[-2:], b[-2:])))
        self.mloga("order", "old.txt", "-o", "old.order")
        self.assertIn("--update", self.mloga("order", "new.txt", "--initial", "old.order", status=1).stderr)
        done = self.mloga("order", "new.txt", "--update", "old.order", "-o", "new.order", "--report", "-")
        self.assertIn("19 nodes are new, and 20 are gone", done.stderr)
        fresh = self.json_of("order", "new.txt", "-o", "fresh.order", "--report", "-")
        self.assertLess(json.loads(done.stdout)["beta"], 1.03 * fresh["beta"])

    def test_compress_reports_what_it_wrote_in_the_order_that_order_gives(self):
        done = self.mloga("compress", self.generate(), "--preset", "fast", "-o", "c", "--report", "-")
        report = json.loads(done.stdout)
        self.assertEqual(report["bytes"], {path.name: path.stat().st_size for path in self.folder.glob("c.*")})
        self.assertAlmostEqual(report["written_bits_per_link"], 8 * report["bytes"]["c.graph"] / report["arcs"])
        self.assertIn(f"{report['written_bits_per_link']:.3f} as written", done.stderr)
        self.assertEqual(self.mloga("order", "g.txt", "--preset", "fast", "--objective", "size").stdout,
                         self.read("c.order"))

    def test_neighbours_are_read_in_place(self):
        self.mloga("compress", self.write("g.txt", "x y\ny z\nx w\n"), "-o", "c")
        self.assertEqual(self.mloga("neighbours", "c", "y", "z", "x").stdout, "y\tz\nx\tw\nx\ty\n")
        self.assertIn("'q' is unknown", self.mloga("neighbours", "c", "x", "q", status=1).stderr)
        (self.folder / "c.graph").write_bytes(b"\xff" * 8)
        self.assertIn("corrupt", self.mloga("neighbours", "c", "x", status=1).stderr)

    def test_neighbours_in_what_webgraph_wrote(self):
        self.need_reference_data()
        graphs = sorted((SHARED / "formats/bv-golden").glob("*.graph"))
        self.assertTrue(graphs)
        asked = range(3, 9900, 50)
        for graph in graphs:
            for file in graph.parent.glob(graph.stem + ".*"):
                shutil.copy(file, self.folder / ("w" + file.suffix))
                (self.folder / ("w" + file.suffix)).chmod(0o644)
            self.mloga("order", "w", "--method", "random", "-o", "w.order")  # which holds no ids of this graph
            expected = [row for row in rows(self.mloga("convert", "w", "-o", "-").stdout) if int(row[0]) in asked]
            self.assertEqual(rows(self.mloga("neighbours", "w", *asked).stdout), expected)
