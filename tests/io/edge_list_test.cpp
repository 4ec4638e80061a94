#include "io/bytes/compression.hpp"
#include "support.hpp"

namespace mloga::test {
namespace {

using namespace std::string_literals;
using EdgeList = WithFiles;

std::string utf16(std::string_view ascii, bool big_endian) {
  std::string wide;
  for (const char c : ascii) wide += big_endian ? "\0"s + c : c + "\0"s;
  return wide;
}

TEST_F(EdgeList, ReadsNumbersOfEveryLength) {
  const std::vector<std::string> ids{"0",       "7",        "07",        "10",       "905",
                                     "1234567", "99999999", "100000000", "00000000", "12:4"};
  std::string text;
  NamedArcs expected;
  for (int line = 0; line < 3000; ++line) text += "1 2\n";
  expected[{"1", "2"}] = 3000;
  for (const std::string& source : ids) {
    for (const std::string& target : ids) {
      text.append(source).append(" ").append(target).append("\n");
      expected[{source, target}] = 1;
    }
  }
  EXPECT_EQ(named_arcs(read(text, {.columns = {"1", "2"}})), expected);
}

TEST_F(EdgeList, ReadsNumbersHoweverTheyAreSaved) {
  const NamedArcs expected{{{"1", "2"}, 1}, {{"2", "30"}, 1}};
  for (const std::string& text : {"1 2\n2 30\n"s,
                                  "1\t2\r\n2\t30"s,
                                  "1,2\r2,30\r"s,
                                  "1;2\r\r\n2;30\r\r\n"s,
                                  "  1   2 \n\n\t2 \t30\n\n"s,
                                  "1, 2\n2 , 30\n"s,
                                  "\"1\",\"2\"\n\"2\",\"30\"\n"s,
                                  "# a\n% b\n// c\n1 2\n# d\n2 30 # e\n"s,
                                  "\xef\xbb\xbf"
                                  "1,2\n2,30\n"s,
                                  "\xff\xfe" + utf16("1\t2\r\n2\t30\r\n", false),
                                  "\xfe\xff" + utf16("1,2\n2,30", true),

                                  "source,target\n1,2\n2,30\n"s,
                                  "My network 2024\n\nwho,whom\n1,2\n2,30\n"s,
                                  "Title,,\n,,\nFrom,To,\n1,2,\n2,30,\n,,\n"s,
                                  ",0,1\n0,1,2\n1,2,30\n"s,
                                  "\"a\" \"b\"\n\"1\" 1 2\n\"2\" 2 30\n"s,
                                  "sep=;\n1;2\n2;30\n"s,
                                  ",source,target\n0,1,2\n1,2,30\n"s,
                                  "target,source\n2,1\n30,2\n"s,
                                  ",1,2\n,2,30\n"s,
                                  "1 2\t9\n2 30\t9\n"s,
                                  "u,v\n1,2\nu,v\n2,30\n"s,
                                  "1 -> 2\n2 -> 30\n"s,
                                  "1 2\n2,30\n"s,
                                  "1,2\n2 30\n"s,
                                  "\"# one, two\",\n1,2\n2,30\n"s,
                                  "1 2\n2 30\n\x1a"s}) {
    EXPECT_EQ(named_arcs(read(text)), expected) << text;
  }
}

TEST_F(EdgeList, GivesNamesBackExactlyAndInAscendingOrder) {
  const NamedGraph graph =
      read("007,7\n7,18446744073709551615\n-3,\"Smith, \"\"J\"\"\"\n9,Zo\xc3\xab\n10,caf\xe9\nnan,1e3\n");
  std::vector<std::string> names;
  for (Node node = 0; node < graph.names.size(); ++node) {
    names.push_back(graph.names[node]);
    EXPECT_EQ(graph.names.find(names.back()), node);
  }
  EXPECT_EQ(names, (std::vector<std::string>{"-3", "7", "007", "9", "10", "1e3", "18446744073709551615", "Smith, \"J\"",
                                             "Zo\xc3\xab", "caf\xe9", "nan"}));
  EXPECT_EQ(graph.names.find("07"), std::nullopt);
}

TEST_F(EdgeList, TellsManyLabelsOfEveryLengthApartOnManyThreads) {
  const auto label = [](std::size_t i) { return std::string(i % 13, i % 2 == 0 ? 'a' : '\xe9') + std::to_string(i); };
  NamedArcs expected;
  std::string text;
  for (std::size_t line = 0; line < 60'000; ++line) {
    const std::pair arc{label(line / 2), label(line * 7919 % 40'000)};
    ++expected[arc];
    text += line % 3 == 0 ? '"' + arc.first + "\",\"" + arc.second + "\"\n" : arc.first + "," + arc.second + "\n";
  }
  const NamedGraph graph = read(text, {.header_row = false, .execution = {7, Runtime::openmp}});
  EXPECT_EQ(graph.graph.nodes(), 40'000U);
  EXPECT_EQ(named_arcs(graph), expected);
}

TEST_F(EdgeList, ReadsAPlainFileWhateverStandsAtTheEndsOfItsBlocksOnManyThreads) {
  // Each kind of row fills more than a block: plain ones, those with other line ends, long ones, and quoted breaks.
  const std::vector<std::string> ends{",x\n", ",x\r", ",x\r\n", "," + std::string(3000, 'x') + "\n", ",\"x\n1,1\n\"\n"};
  std::string text = "source,target,note\n";
  NamedArcs expected;
  std::size_t lines = 1;
  for (std::size_t kind = 0; kind < 2 * ends.size(); ++kind) {
    for (std::size_t row = 0, start = text.size(); text.size() < start + 600'000; ++row) {
      const std::pair arc{std::to_string(row % 97), std::to_string(100 + kind)};
      ++expected[arc];
      text += arc.first + "," + arc.second + ends[kind % ends.size()];
      lines += kind % ends.size() == 4 ? 3 : 1;
    }
  }
  for (const int threads : {1, 7}) {
    const ReadOptions options{.execution = {threads, Runtime::openmp}};
    EXPECT_EQ(named_arcs(read(text, options)), expected);
    EXPECT_TRUE(mentions(refusal(text + "9\n", options), "g.txt:" + std::to_string(lines + 1) + ": "));
  }
}

TEST_F(EdgeList, TrimsOnlyPlainSpacesOutsideQuotes) {
  EXPECT_EQ(named_arcs(read("\xc2\xa0x,y \n\" x\",y\xc2\xa0\n\"7\",\"x\"\"\"z\n7,x y\n", {.header_row = false})),
            (NamedArcs{{{"\xc2\xa0x", "y"}, 1}, {{" x", "y\xc2\xa0"}, 1}, {{"7", "x\"z"}, 1}, {{"7", "x y"}, 1}}));
}

TEST_F(EdgeList, ReadsARowWhoseNoteHoldsLineBreaksAsOneEdge) {
  std::string text = "\"source\nnode\",target,weight,note\r\n";
  for (int i = 0; i < 30'000; ++i) text += "1,2,3,\"see \"\"4\"\",\n5,6\r\n\n7,8\"\r\n2,3,1,plain\r\n";
  EXPECT_EQ(named_arcs(read(text)), (NamedArcs{{{"1", "2"}, 30'000}, {{"2", "3"}, 30'000}}));
  EXPECT_TRUE(mentions(remarks(), "30000 rows have a line break inside quotes"));
  EXPECT_TRUE(mentions(refusal(text + "9\n"), "g.txt:150003: an edge needs two ids"));
  EXPECT_TRUE(mentions(refusal("a,b\nb,\"c\nd\"\nb,a\n"), "g.txt:3: the id 'c\\x0ad' holds a line break"));
  EXPECT_EQ(read("a,5\" disk\nb,3\" disk\n").graph.arcs(), 2U);
}

TEST_F(EdgeList, TellsAHeaderFromAFirstEdge) {
  EXPECT_EQ(read("source,target\nann,bob\nbob,cy\n").graph.nodes(), 3U);
  EXPECT_EQ(read("Who knows whom\n\nPerson 1\tPerson 2\nAnn Lee\tBob\nBob\tCy\n").graph.nodes(), 3U);
  EXPECT_EQ(read("caller,callee,minutes\nann,bob,3\nbob,cy,4\n").graph.nodes(), 3U);
  EXPECT_EQ(read("SOURCE_PAGE\tTARGET_PAGE\tPOST\nann\tbob\tx\n").graph.nodes(), 2U);
  EXPECT_EQ(read("From city,To city\nRome,Oslo\n").graph.nodes(), 2U);
  EXPECT_EQ(read("start_1 end_1\nstart_2 end_2\n").graph.nodes(), 4U);
  EXPECT_EQ(read("node1 node2\nnode3 node4\n").graph.nodes(), 4U);
  EXPECT_EQ(read("ann bob\nbob cy\n").graph.arcs(), 2U);
  EXPECT_EQ(remarks(), "");

  EXPECT_TRUE(mentions(refusal("caller,callee\nann,bob\n"), "--header"));
  EXPECT_TRUE(mentions(refusal("from,to\n(id),(id)\n1,2\n2,3\n"), "g.txt:2:"));
  EXPECT_EQ(read("from,to\n(id),(id)\n1,2\n2,3\n", {.header_row = true}).graph.nodes(), 3U);
  EXPECT_EQ(read("caller,callee\nann,bob\n", {.header_row = true}).graph.arcs(), 1U);
  EXPECT_EQ(read("0,1\n5,6\n", {.header_row = true}).graph.arcs(), 1U);
  for (const char* ambiguous : {"source,target\nsource,a\n", "x 1\n1 2\n2 3\n"}) {
    EXPECT_TRUE(mentions(refusal(ambiguous), "g.txt:1:"));
    EXPECT_TRUE(mentions(refusal(ambiguous), "--no-header"));
    EXPECT_EQ(read(ambiguous, {.header_row = false}).graph.nodes(), ambiguous[0] == 'x' ? 4U : 3U);
  }
}

TEST_F(EdgeList, KeepsAFirstEdgeThatHasAWordForAValue) {
  for (const char* text : {"src,dst,size\n1,2,about 5\n2,3,4\n3,1,6\n", "1,2,inf\n2,3,4\n3,1,6\n",
                           "Sizes,2024,draft,two\n\nwho,whom,size\nann,bob,large\nbob,cy,4\ncy,ann,6\ncy,ann,7\n"}) {
    EXPECT_EQ(read(text).graph.arcs(), 3U) << text;
  }
  EXPECT_EQ(read("src,dst,size\n1,2,about 5\n2,3,4\n3,1,6\n", {.header_row = true}).graph.arcs(), 3U);
}

TEST_F(EdgeList, HonoursWhatTheCommentsDeclare) {
  EXPECT_EQ(read("# Undirected graph: x\n1 2\n").graph.arcs(), 2U);
  EXPECT_EQ(read("% sym unweighted\n1 2\n").graph.arcs(), 2U);
  EXPECT_EQ(read("% asym\n1 2\n").graph.arcs(), 1U);
  EXPECT_EQ(read("# Directed graph: x\n# of undirected edges\n1 2\n").graph.arcs(), 1U);
  EXPECT_EQ(read("# Undirected\n1 2\n", {.direction = Direction::directed}).graph.arcs(), 1U);
  EXPECT_EQ(read("% bip unweighted\n1 1\n2 1\n").names.size(), 3U);
  EXPECT_EQ(read("1,2\n#3,7\n").graph.arcs(), 1U);
  EXPECT_TRUE(mentions(remarks(), "1 lines that look like edges"));
  EXPECT_EQ(read("# Nodes: 9 Edges: 9\n1 2\n").graph.arcs(), 1U);
  EXPECT_TRUE(mentions(remarks(), "warning: the header says 9 nodes"));
}

TEST_F(EdgeList, CountsRepeatsThatAreMergedWhileReading) {
  std::string lines;
  for (int i = 0; i < 150'000; ++i) lines += "1 2\n2 1\n2 1\n";
  EXPECT_EQ(named_arcs(read(lines + "a 1\n", {.columns = {"1", "2"}})),
            (NamedArcs{{{"1", "2"}, 150'000}, {{"2", "1"}, 300'000}, {{"a", "1"}, 1}}));
  const ReadOptions undirected{.direction = Direction::undirected};
  EXPECT_EQ(named_arcs(read(lines, undirected)), (NamedArcs{{{"1", "2"}, 450'000}, {{"2", "1"}, 450'000}}));
}

TEST_F(EdgeList, UsesWeightsOnlyWhenAsked) {
  EXPECT_EQ(named_arcs(read("1 2 -5\n1 2 7\n")), (NamedArcs{{{"1", "2"}, 2}}));
  read("1 2 -5\n", {.arcs_only = true});
  EXPECT_TRUE(mentions(remarks(), "third column was ignored"));
  for (const char* text :
       {"1 2 0.5\n1 2 1e0 99\n", "1;2;1,500\n", "1,2,\"1,5\"\n", "weight,source,target\n+1.5,1,2\n", "1\t2\t1.5\r\n"}) {
    EXPECT_EQ(named_arcs(read(text, {.weighted = true})), (NamedArcs{{{"1", "2"}, 1.5}})) << text;
  }
  for (const char* weight : {"1,234,567", "1.234.567", "1,234,567.0", "1.234.567,00", "1 234 567", "1'234'567"}) {
    EXPECT_EQ(named_arcs(read("a;b;"s + weight, {.weighted = true})), (NamedArcs{{{"a", "b"}, 1234567}})) << weight;
  }
  EXPECT_TRUE(
      mentions(refusal("1;2;0,5\n2;3;1.500\n", {.weighted = true}), "g.txt:2: the weight '1.500' is ambiguous"));
  for (const char* weight : {"nan", "inf", "1e999", "heavy", "", "1,234", "1,23,4", "1.2.3"}) {
    EXPECT_TRUE(mentions(refusal("1 2 1\n2 3 "s + weight + "\n3 4 1\n", {.weighted = true}), "g.txt:2: the weight"))
        << weight;
  }
  EXPECT_TRUE(mentions(refusal("source,target,id\n1,2,e1\n2,3,e2\n", {.weighted = true}), "g.txt:2: the weight 'e1'"));
}

TEST_F(EdgeList, NamesTheLineAndCauseOfBadInput) {
  std::string many;
  for (int i = 0; i < 200'000; ++i) many += "12345 67890\r\n";
  EXPECT_TRUE(mentions(refusal(many + "7\n" + many + "8\n"), "g.txt:200001: an edge needs two ids"));
  EXPECT_TRUE(mentions(refusal(many + "1 \0 2\n"s), "g.txt:200001: this line holds binary data"));
  EXPECT_TRUE(mentions(refusal("7\n1 2\n"), "g.txt:1: cannot tell whether '7' is an edge"));
  EXPECT_TRUE(mentions(refusal("1,2\n3,\n4,5\n"), "g.txt:2: an edge needs two ids"));
  EXPECT_TRUE(mentions(refusal("a,b\nb,\"c\n"), "g.txt:2: a quote is not closed"));
  EXPECT_TRUE(mentions(refusal("\x7f"
                               "ELF\x02\x01"),
                       "binary data"));
  EXPECT_TRUE(mentions(refusal("\n<!DOCTYPE html>\n<p>Not found</p>\n"), "HTML"));
  EXPECT_TRUE(
      mentions(refusal("1 2\n" + std::string((std::size_t{64} << 20) + 1, '1')), "g.txt:2: the line is longer"));
  for (const char* reply : {"404: Not Found", R"({"error": "gone"})"}) {
    EXPECT_TRUE(mentions(refusal(reply), "g.txt:1: this is a server's reply"));
  }
  EXPECT_TRUE(mentions(refusal("version https://git-lfs.github.com/spec/v1\n"), "Git LFS pointer"));
  for (const char* empty : {"", "# nothing\n", "source,target\n"}) EXPECT_TRUE(mentions(refusal(empty), "no edges"));
}

TEST_F(EdgeList, ReadsJoinedStreamsAndRefusesDamagedOnes) {
  using io::Compression;
  for (const Compression kind : {Compression::gzip, Compression::bzip2, Compression::xz, Compression::zstd}) {
    const std::string joined = io::compressed("1 2\n2 ", kind) + io::compressed("3\n3 4\n", kind);
    EXPECT_EQ(read(joined).graph.arcs(), 3U);
    EXPECT_TRUE(mentions(refusal(joined.substr(0, joined.size() - 3)), "stream is truncated"));
    if (kind == Compression::gzip) {  // as gzip -d does
      EXPECT_EQ(read(joined + "some trailing rubbish").graph.arcs(), 3U);
      EXPECT_TRUE(mentions(remarks(), "trailing bytes"));
    } else {
      EXPECT_TRUE(mentions(refusal(joined + "some trailing rubbish"), "stream is corrupt"));
    }
    std::string damaged = joined;
    damaged[damaged.size() - 4] ^= 0x55;
    EXPECT_TRUE(mentions(refusal(damaged), "stream is corrupt"));
  }
}

TEST_F(EdgeList, RefusesAGzipStreamThatFailsInItsLastBytes) {
  EXPECT_TRUE(mentions(refusal("\x1f\x8b\x08\x00\x30\x0b\x0b\x0b\x3a\x0b\x0b\x0b\x0b\x0b\x0b\x0b\x0b\x0b\x0b\x0b"
                               "\x0b\x27\x00\x09\x2e\x3b\x01\x00\x00\x00\x00\x00\x00\x25\x0a\xff\x00\x8e"s),
                       "the gzip stream is"));
}

TEST_F(EdgeList, SkipsEveryKindOfSkippableZstdFrame) {
  for (char first = 0x50; first <= 0x5f; ++first) {
    EXPECT_EQ(read(first + "\x2a\x4d\x18\1\0\0\0x"s + io::compressed("1 2\n", io::Compression::zstd)).graph.arcs(), 1U);
  }
}

TEST_F(EdgeList, TakesVolumesByNameOrInOrder) {
  const auto volumes = [&](const char* text) {
    const Graph graph = read("a b\nb c\n", {.volumes = write("v.txt", text)}).graph;
    return std::vector(graph.volumes().begin(), graph.volumes().end());
  };
  EXPECT_EQ(volumes("node,volume\nc,3\na,0.5\n"), (std::vector{0.5, 1.0, 3.0}));
  EXPECT_EQ(volumes("4\n5\n6\n"), (std::vector{4.0, 5.0, 6.0}));
  EXPECT_TRUE(
      mentions(refusal("a b\n", {.volumes = write("v.txt", "a 1\nb 0\n")}), "v.txt:2: the volume '0' is not positive"));
  EXPECT_TRUE(mentions(refusal("a b\n", {.volumes = write("v.txt", "z 1\n")}), "v.txt:1: node 'z' is unknown"));
}

}  // namespace
}  // namespace mloga::test
