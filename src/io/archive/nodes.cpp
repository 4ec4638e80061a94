// Names ascend, so a number is coded as a step, and a label by what it adds to the start of the one before.
#include "io/archive/nodes.hpp"

#include "archive/sequence.hpp"
#include "archive/value_model.hpp"
#include "io/archive/packed_text.hpp"

namespace mloga::archive {
namespace {

constexpr std::size_t block_nodes = std::size_t{1} << 17;

class StepModel {
 public:
  template <class Coder>
  std::uint64_t code(Coder& coder, std::uint64_t given) {
    const std::uint64_t step = steps_.code(coder, scale(last_step_, 64), steps_so_far_ % 256, given - next_);
    steps_so_far_ = 2 * steps_so_far_ + (step > 0 ? 1 : 0);
    last_step_ = step;
    next_ += step + 1;
    return next_ - 1;
  }

 private:
  LongNumberModel steps_{65, 256};
  std::uint64_t next_ = 0;
  std::uint64_t last_step_ = 0;
  std::size_t steps_so_far_ = 0;
};

class LabelModel {
 public:
  template <class Coder>
  const std::string& code(Coder& coder, std::string_view given) {
    const auto common = static_cast<std::size_t>(std::ranges::mismatch(given, label_).in1 - given.begin());
    shared_ = shares_.code(coder, shared_, std::min<std::size_t>(label_.size(), 255),
                           static_cast<unsigned>(std::min<std::size_t>(common, 255)));
    require(shared_ <= label_.size(), "a label shares more than there is");
    const std::size_t added =
        lengths_.code(coder, shared_, std::min<std::size_t>(label_.size() - shared_, 255), given.size() - shared_);
    // The first new byte is told by the one that it replaces, and the others by those before them.
    std::size_t near = 256 + (shared_ < label_.size() ? byte_at(shared_) : 0);
    label_.resize(shared_);
    for (std::size_t i = shared_; i < shared_ + added; ++i) {
      std::uint32_t far = 0;
      for (std::size_t j = i - std::min<std::size_t>(i, 3); j < i; ++j) far = far << 8 | byte_at(j);
      near =
          bytes_.code(coder, near, far * 2654435761U >> 20, Coder::decodes ? 0U : static_cast<unsigned char>(given[i]));
      label_ += static_cast<char>(near);
    }
    return label_;
  }

 private:
  unsigned byte_at(std::size_t i) const { return static_cast<unsigned char>(label_[i]); }

  SymbolModel<8> shares_{256, 256};
  NumberModel<> lengths_{256, 256};
  SymbolModel<8> bytes_{512, 4096};
  std::string label_;
  std::size_t shared_ = 0;
};

/// A block is a fresh Model that codes item(node) for each of its nodes.
template <class Model, class Item>
Section encode_items(std::size_t count, const Item& item) {
  return encode_blocks(Chunks(count, block_nodes, SIZE_MAX), [&](Encoder& encoder, Range range) {
    Model model;
    for (std::size_t node = range.begin; node < range.end; ++node) model.code(encoder, item(static_cast<Node>(node)));
  });
}

template <class Model, class T>
std::vector<std::vector<T>> decode_items(const Section& section) {
  return decode_blocks(section, [](Decoder& decoder, Range range) {
    Model model;
    std::vector<T> items;
    while (items.size() < range.size()) items.push_back(model.code(decoder, {}));
    return items;
  });
}

template <class IsBefore>
void require_ascending(std::size_t count, const IsBefore& is_before) {
  require(count_items(Chunks(count), [&](std::size_t i) { return i > 0 && !is_before(i - 1, i); }) == 0,
          "the ids do not ascend");
}

std::vector<std::uint64_t> numbers_by_steps(const Block& block) {
  std::vector<std::uint64_t> numbers = decode_sequence(block);
  std::partial_sum(numbers.begin(), numbers.end(), numbers.begin());
  return numbers;
}

std::string labels_as_text(const NodeNames& names, Range nodes) {
  std::string text;
  std::string last;
  for (auto node = static_cast<Node>(nodes.begin); node < nodes.end; ++node) {
    const std::string label = names[node];
    const auto kept = static_cast<std::size_t>(std::ranges::mismatch(label, last).in1 - label.begin());
    put_leb128(text, kept);
    text += with_length(std::string_view(label).substr(kept));
    last = label;
  }
  return packed_text(text);
}

std::vector<std::string> labels_in_text(const Block& block) {
  Fields packed(block.checked());
  const Array<char> text = take_packed_text(packed);
  Fields fields({text.data(), text.size()});
  std::vector<std::string> labels;
  for (std::string label; labels.size() < block.items.size(); labels.push_back(label)) {
    label.resize(fields.number(label.size()));
    label += fields.bytes(fields.number());
  }
  require(packed.left() + fields.left() == 0, "a block is longer than its content");
  return labels;
}

}  // namespace

Section encode_numbers(const NodeNames& names, Layout layout) {
  const auto id = [&](std::size_t node) { return names.number(static_cast<Node>(node)).value_or(0); };
  if (layout != Layout::pages) return encode_items<StepModel>(names.size(), id);
  return encode_sequence(names.size(),
                         [&](std::size_t node, bool is_first) { return id(node) - (is_first ? 0 : id(node - 1)); });
}

NodeNames decode_numbers(const Section& section, Layout layout) {
  NameList list{.numbers = joined(layout == Layout::pages ? map_blocks(section, numbers_by_steps)
                                                          : decode_items<StepModel, std::uint64_t>(section))};
  require_ascending(list.size(), [&](std::size_t a, std::size_t b) { return list.numbers[a] < list.numbers[b]; });
  return NodeNames(std::move(list));
}

Section encode_labels(const NodeNames& names, Layout layout) {
  if (layout != Layout::pages) return encode_items<LabelModel>(names.size(), [&](Node node) { return names[node]; });
  return blocks_of(Chunks(names.size(), block_nodes / 4, SIZE_MAX),
                   [&](Range nodes) { return labels_as_text(names, nodes); });
}

NodeNames decode_labels(const Section& section, Layout layout) {
  const std::vector<std::vector<std::string>> blocks =
      layout == Layout::pages ? map_blocks(section, labels_in_text) : decode_items<LabelModel, std::string>(section);
  std::vector<std::string_view> labels;
  for (const std::vector<std::string>& block : blocks) labels.insert(labels.end(), block.begin(), block.end());
  require_ascending(labels.size(),
                    [&](std::size_t a, std::size_t b) { return io::NameKey(labels[a]) < io::NameKey(labels[b]); });
  return NodeNames(io::list_labels(labels.size(), [&](std::size_t i) { return labels[i]; }));
}

Section encode_notes(std::span<const std::string> notes) {
  return encode_items<LabelModel>(notes.size(), [&](Node node) { return notes[node]; });
}

std::vector<std::string> decode_notes(const Section& section) {
  const Array<std::string> notes = joined(decode_items<LabelModel, std::string>(section));
  return {notes.begin(), notes.end()};
}

Section encode_volumes(std::span<const double> volumes) {
  return encode_items<ValueModel>(volumes.size(), [&](Node node) { return volumes[node]; });
}

std::vector<double> decode_volumes(const Section& section) {
  const Array<double> volumes = joined(decode_items<ValueModel, double>(section));
  require(std::find(volumes.begin(), volumes.end(), 0) == volumes.end(), "a volume is 0");
  return {volumes.begin(), volumes.end()};
}

}  // namespace mloga::archive
