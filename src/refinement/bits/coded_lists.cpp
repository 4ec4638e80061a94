#include "refinement/bits/coded_lists.hpp"

#include "bv/references.hpp"
#include "graph/transpose.hpp"

namespace mloga {

CodedLists::CodedLists(const Adjacency& graph, std::span<const Node> position, const BvOptions& options)
    : options_(options),
      lists_(renumbered_pattern(graph, position)),
      holders_(transposed(lists_)),
      references_(lists_.nodes()),
      bits_(bv::choose_references(lists_, options, bv::References::searched,
                                  [&](const RowBatch&, Range nodes, std::span<const std::uint16_t> chosen) {
                                    std::copy_n(chosen.begin(), nodes.size(), &references_[nodes.begin]);
                                  })) {
  measure_chains();
  split_lists();
}

void CodedLists::measure_chains() {
  depth_.resize(lists_.nodes());
  for (std::size_t node = 0; node < depth_.size(); ++node) {
    depth_[node] = references_[node] > 0 ? depth_[node - references_[node]] + 1 : 0;
  }
  height_ = filled<Node>(lists_.nodes(), 0);
  for (std::size_t node = height_.size(); node-- > 0;) {
    Node& above = height_[node - references_[node]];
    above = std::max(above, height_[node] + (references_[node] > 0 ? 1 : 0));
  }
}

void CodedLists::split_lists() {
  // An entry makes at most two switches, and the model's start one more.
  const auto room_before = [&](std::size_t node) { return 2 * lists_.offsets[node] + node; };
  parts_.resize(room_before(lists_.nodes()));
  records_.resize(lists_.nodes());
  for_each_chunk(lists_.chunks(), [&](Range nodes) {
    bv::RecordCoder coder(options_);
    Node* next = parts_.data() + room_before(nodes.begin);
    const auto keep = [&](std::span<const Node> part) {
      return std::span<const Node>(std::exchange(next, std::copy(part.begin(), part.end(), next)), part.size());
    };
    for (std::size_t node = nodes.begin; node < nodes.end; ++node) {
      const bv::Record record = coder.split(lists_.row(node), model(node));
      records_[node] = {keep(record.switches), keep(record.intervals), keep(record.residuals)};
    }
  });
}

}  // namespace mloga
