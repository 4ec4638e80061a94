#include "archive/list_coder.hpp"

#include "archive/order.hpp"
#include "graph/permutation.hpp"

namespace mloga::archive {

std::size_t CodedLists::bytes() const {
  return with_length(lists.frequencies).size() + with_length(in_lists.frequencies).size() +
         serialised_bytes(lists.blocks) + serialised_bytes(in_lists.blocks) + serialised_bytes(order);
}

ListCoder::ListCoder(const StoredGraph& graph, const PackOptions& options)
    : graph_(graph),
      keeps_ids_(options.keep_ids),
      in_pages_(options.random_access),
      is_symmetric_(in_pages_ && is_symmetric(graph.lists(), {})),
      has_in_lists_(options.in_lists && !is_symmetric_) {}

Section ListCoder::order_of(std::span<const Node> position) const {
  return keeps_ids_ && !position.empty() ? encode_order(inverse(position), in_pages_ ? Layout::pages : Layout::blocks)
                                         : Section();
}

CodedLists ListCoder::encode(std::span<const Node> position) const {
  CodedLists coded{.order = order_of(position)};
  if (in_pages_) {
    coded.form = {is_symmetric_ ? Shape::symmetric : Shape::out_lists};
    coded.lists = encode_pages(graph_.renumbered(position), is_symmetric_);
    if (has_in_lists_) coded.in_lists = encode_pages(transposed(graph_.renumbered(position).whole()), false);
    return coded;
  }
  CodedArcs arcs = position.empty() ? encode_arcs(graph_.lists()) : encode_arcs(graph_.renumbered(position).whole());
  return {arcs.form, {{}, std::move(arcs.lists)}, {}, std::move(coded.order)};
}

Estimate ListCoder::estimate(std::span<const Node> position) const {
  Estimate bytes{static_cast<double>(serialised_bytes(order_of(position)))};
  if (has_in_lists_) bytes += estimated_page_bytes(transposed(graph_.renumbered(position).whole()), false);
  if (in_pages_) return bytes += estimated_page_bytes(graph_.renumbered(position), is_symmetric_);
  return bytes +=
         position.empty() ? estimated_bytes(graph_.lists()) : estimated_bytes(graph_.renumbered(position).whole());
}

}  // namespace mloga::archive
