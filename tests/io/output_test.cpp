#include "support.hpp"

namespace mloga::test {
namespace {

namespace fs = std::filesystem;
using Output = WithFiles;

TEST_F(Output, AppearsOnlyOnCommit) {
  write("old", "before");
  for (const bool commit : {false, true}) {
    {
      Outputs outputs;
      outputs.write(name("old"), "after");
      outputs.write(name("new"), "fresh");
      EXPECT_EQ(content_of(name("old")), "before");
      if (commit) outputs.commit();
    }
    EXPECT_EQ(content_of(name("old")), commit ? "after" : "before");
    EXPECT_EQ(files_in_folder(), commit ? 2U : 1U);
  }
}

TEST_F(Output, KeepsLinksAndPermissions) {
  fs::permissions(write("real", "before"), fs::perms::owner_read | fs::perms::owner_write);
  fs::create_symlink("real", name("link"));
  Outputs outputs;
  outputs.write(name("link"), "after");
  outputs.commit();
  EXPECT_TRUE(fs::is_symlink(name("link")));
  EXPECT_EQ(content_of(name("real")), "after");
  EXPECT_EQ(fs::status(name("real")).permissions(), fs::perms::owner_read | fs::perms::owner_write);
}

TEST_F(Output, RefusesInputsUnderAnyNameAndPathsThatCannotBeWritten) {
  fs::create_hard_link(write("in.graph", "x"), name("alias"));
  write("in.properties", "x");
  Outputs outputs;
  outputs.protect(name("in.graph"));
  outputs.open(name("twice"));
  for (const char* file : {"in.graph", "alias", "./in.properties", "no/folder", ".", "./twice"}) {
    EXPECT_THROW(outputs.open(name(file)), Error) << file;
  }
}

TEST_F(Output, LosesNothingUnlessToldTo) {
  const NamedGraph graph{
      Graph::from_edges(4, std::vector<Edge>{{0, 1}, {1, 1}}, Direction::directed, std::vector{0.5, 2.0}),
      NodeNames(4, 1), true};
  for (const char* file : {"g.mtx", "g.txt", "g.mlg"}) {
    Outputs outputs;
    write_graph(outputs, name(file), graph);
    outputs.commit();
    const NamedGraph back = read_graph(name(file), {.weighted = true});
    EXPECT_EQ(std::pair(back.graph.nodes(), named_arcs(back)), std::pair(graph.graph.nodes(), named_arcs(graph)))
        << file;
  }
  for (const char* file : {"g.metis", "g.npy", "g.csv", "g.el"}) {
    Outputs outputs;
    EXPECT_THROW(write_graph(outputs, name(file), graph), Error) << file;
    write_graph(outputs, name(file), graph, {.notify = collect_remarks(), .lossy = true});
    EXPECT_NE(remarks(), "") << file;
  }
}

}  // namespace
}  // namespace mloga::test
