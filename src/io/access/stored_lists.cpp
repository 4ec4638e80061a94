#include "io/access/stored_lists.hpp"

#include <filesystem>

#include "bv/random_access.hpp"
#include "graph/transpose.hpp"
#include "io/archive/archive.hpp"
#include "io/webgraph/webgraph.hpp"

namespace mloga::io {
namespace {

class BvLists : public StoredLists {
 public:
  BvLists(std::string base, const BvProperties& properties)
      : base_(std::move(base)), stream_(base_ + ".graph"), lists_(reading([&] { return open(properties); })) {}

  std::size_t degree(Node node) const override {
    return reading([&] { return lists_.degree(node); });
  }
  void decode(Node node, std::vector<Node>& list) const override {
    reading([&] { lists_.decode(node, list); });
  }
  void scan(Range nodes, Visit visit) const override {
    reading(
        [&] { lists_.scan(nodes, [&](Node node, std::span<const Node> list, std::uint64_t) { visit(node, list); }); });
  }

 private:
  template <class Read>
  std::invoke_result_t<Read> reading(const Read& read) const {
    try {
      return read();
    } catch (const bv::Corrupt& fault) {
      throw corrupt_stream(base_, fault);
    } catch (const Fault& fault) {
      throw Error(located(base_ + ".graph", 0, fault.what()));
    }
  }

  bv::RandomAccess open(const BvProperties& properties) const {
    verify_stream(base_, *open_file(base_ + ".graph"), properties);  // not through the map, which is to stay unloaded
    if (!std::filesystem::is_regular_file(base_ + ".offsets")) return {stream_.bytes(), properties.header, {}};
    return {stream_.bytes(), properties.header, MappedFile(base_ + ".offsets").bytes()};
  }

  std::string base_;
  MappedFile stream_;
  bv::RandomAccess lists_;
};

class PagedLists : public StoredLists {
 public:
  PagedLists(std::string file, const archive::Contents& contents, const archive::CodedPages& pages)
      : file_(std::move(file)),
        pages_(pages, static_cast<Node>(contents.nodes), contents.form.shape == archive::Shape::symmetric) {}

  void decode(Node node, std::vector<Node>& list) const override {
    archive::reading(file_, [&] { pages_.decode(node, list); });
  }
  void decode_each(std::span<const Node> nodes, Visit visit) const override {
    archive::reading(file_, [&] { pages_.decode(nodes, visit); });
  }
  void scan(Range nodes, Visit visit) const override {
    archive::reading(file_, [&] { pages_.scan(nodes, visit); });
  }

 private:
  std::string file_;
  archive::Pages pages_;
};

class DecodedLists : public StoredLists {
 public:
  DecodedLists(Graph graph, bool is_transposed) : graph_(std::move(graph)), is_transposed_(is_transposed) {}

  std::size_t degree(Node node) const override { return lists().degree(node); }
  void decode(Node node, std::vector<Node>& list) const override {
    const std::span<const Node> row = lists().row(node);
    list.assign(row.begin(), row.end());
  }
  void scan(Range nodes, Visit visit) const override {
    const Adjacency& all = lists();
    for (auto node = static_cast<Node>(nodes.begin); node < nodes.end; ++node) visit(node, all.row(node));
  }

 private:
  const Adjacency& lists() const {
    if (!is_transposed_) return graph_.stored().lists();
    const std::scoped_lock lock(transposing_);
    if (!transpose_) transpose_ = transposed(graph_.stored().lists());
    return *transpose_;
  }

  Graph graph_;
  bool is_transposed_;
  mutable std::mutex transposing_;
  mutable std::optional<Transpose> transpose_;
};

}  // namespace

std::size_t StoredLists::degree(Node node) const {
  std::vector<Node> list;
  decode(node, list);
  return list.size();
}

void StoredLists::decode_each(std::span<const Node> nodes, Visit visit) const {
  std::vector<Node> list;
  for (const Node node : nodes) {
    decode(node, list);
    visit(node, list);
  }
}

std::shared_ptr<const StoredLists> bv_lists(const std::string& base, const BvProperties& properties) {
  return std::make_shared<BvLists>(base, properties);
}

std::shared_ptr<const StoredLists> paged_lists(const std::string& file, const archive::Contents& contents,
                                               const archive::CodedPages& pages) {
  return std::make_shared<PagedLists>(file, contents, pages);
}

std::shared_ptr<const StoredLists> decoded_lists(Graph graph) {
  return std::make_shared<DecodedLists>(std::move(graph), false);
}

std::shared_ptr<const StoredLists> decoded_in_lists(Graph graph) {
  return std::make_shared<DecodedLists>(std::move(graph), true);
}

}  // namespace mloga::io
