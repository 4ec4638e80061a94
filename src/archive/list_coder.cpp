#include "archive/list_coder.hpp"

#include "archive/order.hpp"
#include "graph/permutation.hpp"

namespace mloga::archive {

std::size_t CodedLists::bytes() const {
  return with_length(lists.frequencies).size() + with_length(in_lists.frequencies).size() +
         serialised_bytes(lists.blocks) + serialised_bytes(in_lists.blocks) + serialised_bytes(order);
}

ListCoder::ListCoder(const Adjacency& lists, const PackOptions& options)
    : lists_(lists),
      keeps_ids_(options.keep_ids),
      in_pages_(options.random_access),
      is_symmetric_(in_pages_ && is_symmetric(lists, {})) {
  if (in_pages_ && options.in_lists && !is_symmetric_) in_lists_ = transposed(lists);
}

Section ListCoder::order_of(std::span<const Node> position) const {
  return keeps_ids_ && !position.empty() ? encode_order(inverse(position), in_pages_ ? Layout::pages : Layout::blocks) : Section();
}

CodedLists ListCoder::encode(std::span<const Node> position) const {
  if (std::ranges::is_sorted(position)) position = {};
  if (in_pages_) {
    return {{is_symmetric_ ? Shape::symmetric : Shape::out_lists},
            encode_pages({lists_, position}, is_symmetric_),
            in_lists_ ? encode_pages({*in_lists_, position}, false) : CodedPages(),
            order_of(position)};
  }
  CodedArcs arcs = position.empty() ? encode_arcs(lists_) : encode_arcs(renumbered_pattern(lists_, position));
  return {arcs.form, {{}, std::move(arcs.lists)}, {}, order_of(position)};
}

Estimate ListCoder::estimate(std::span<const Node> position) const {
  if (std::ranges::is_sorted(position)) position = {};
  Estimate bytes{static_cast<double>(serialised_bytes(order_of(position)))};
  if (in_lists_) bytes += estimated_page_bytes({*in_lists_, position}, false);
  if (in_pages_) return bytes += estimated_page_bytes({lists_, position}, is_symmetric_);
  return bytes += position.empty() ? estimated_bytes(lists_) : estimated_bytes(renumbered_pattern(lists_, position));
}

}  // namespace mloga::archive
