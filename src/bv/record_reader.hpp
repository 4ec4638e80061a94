// Decoding one record of a BV stream.
#pragma once

#include <fmt/core.h>

#include "bv/decoder.hpp"

namespace mloga::bv {

/// A record is read in three steps: its degree, its reference, and the rest. Each throws Corrupt.
class RecordReader {
 public:
  struct Scratch {
    std::vector<Node> listed;
    std::vector<Node> copies;
  };

  RecordReader(std::string_view stream, const Header& header, Scratch& scratch)
      : in_(stream), header_(header), listed_(scratch.listed), copies_(scratch.copies) {}

  std::uint64_t position() const { return in_.position(); }
  void seek(std::uint64_t position) { in_.seek(position); }
  std::uint64_t read_degree() {
    const std::uint64_t degree = read(header_.degrees);
    if (degree > std::min(header_.nodes, header_.arcs)) throw Corrupt("a list is longer than the graph allows");
    return degree;
  }

  /// How many lists back the record's model is; 0 for none.
  std::uint64_t read_reference(std::uint64_t node, std::uint64_t degree) {
    const auto window = static_cast<std::uint64_t>(header_.options.window);
    const std::uint64_t reference = degree > 0 && window > 0 ? read(header_.references) : 0;
    if (reference > std::min(node, window)) throw Corrupt("a reference points outside the window");
    return reference;
  }

  /// The copies, the intervals and the residuals are each sorted. They fill the row from its end, where a merge can
  /// overwrite only what it has read.
  void read_rest(std::uint64_t node, std::uint64_t reference, std::span<const Node> model, std::span<Node> row) {
    listed_.clear();
    if (reference > 0) read_copies(model);
    if (listed_.size() > row.size()) throw Corrupt("more is copied than the list holds");
    if (listed_.size() < row.size() && header_.options.min_interval > 0) read_intervals(node, row.size());
    read_residuals(node, row.subspan(listed_.size()));
    if (listed_.empty()) return;
    std::size_t out = 0;
    std::size_t residual = listed_.size();
    for (const Node target : listed_) {
      while (residual < row.size() && row[residual] < target) row[out++] = row[residual++];
      row[out++] = target;
    }
    if (std::adjacent_find(row.begin(), row.end()) != row.end()) throw Corrupt("a successor is repeated");
  }

 private:
  std::uint64_t read(Code code) { return in_.read(code, static_cast<unsigned>(header_.options.zeta)); }

  /// A negative number has wrapped round to a huge one.
  Node checked(std::uint64_t target) const {
    if (target >= header_.nodes) {
      throw Corrupt(fmt::format("successor {} is out of range", static_cast<std::int64_t>(target)));
    }
    return static_cast<Node>(target);
  }

  std::uint64_t read_from(std::uint64_t node, Code code) {
    return node + static_cast<std::uint64_t>(unfold(read(code)));
  }

  void read_copies(std::span<const Node> model) {
    const std::uint64_t blocks = read(header_.block_count);
    for (std::uint64_t block = 0; block <= blocks; ++block) {
      const std::uint64_t length = block < blocks ? read(header_.blocks) + (block > 0 ? 1 : 0) : model.size();
      if (length > model.size()) throw Corrupt("a copy block runs past its list");
      if (block % 2 == 0) listed_.insert(listed_.end(), model.data(), model.data() + length);
      model = model.subspan(length);
    }
  }

  void read_intervals(std::uint64_t node, std::uint64_t degree) {
    const std::uint64_t count = read(header_.intervals);
    if (count == 0) return;
    copies_.swap(listed_);
    listed_.clear();
    auto copy = copies_.cbegin();
    std::uint64_t room = degree - copies_.size();
    for (std::uint64_t i = 0, next = 0; i < count; ++i) {
      next = i == 0 ? read_from(node, header_.intervals) : next + read(header_.intervals) + 1;
      const std::uint64_t length = read(header_.intervals) + static_cast<std::uint64_t>(header_.options.min_interval);
      if (length > room) throw Corrupt("an interval is longer than its list");
      room -= length;
      for (std::uint64_t k = 0; k < length; ++k, ++next) {
        while (copy != copies_.cend() && *copy < next) listed_.push_back(*copy++);
        listed_.push_back(checked(next));
      }
    }
    listed_.insert(listed_.end(), copy, copies_.cend());
  }

  void read_residuals(std::uint64_t node, std::span<Node> residuals) {
    if (residuals.empty()) return;
    std::uint64_t last = residuals[0] = checked(read_from(node, header_.residuals));
    for (Node& target : residuals.subspan(1)) last = target = checked(last + read(header_.residuals) + 1);
  }

  BitReader in_;
  const Header& header_;
  std::vector<Node>& listed_;
  std::vector<Node>& copies_;
};

}  // namespace mloga::bv
