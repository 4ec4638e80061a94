#include "bv/encoder.hpp"

#include <array>

#include "bv/record_coder.hpp"
#include "runtime/tasks/meter.hpp"

namespace mloga::bv {
namespace {

/// One of the two outputs. Its bytes wait until flush(), so that they can be written while the next lists are coded.
class Stream {
 public:
  explicit Stream(ByteSink sink) : sink_(sink) {}

  /// After flush(). Each part is shifted into place by a task of its own.
  void append(std::span<const BitWriter> parts) {
    std::vector<BitWriter> before;
    for (const BitWriter& part : parts) {
      before.push_back(end_);
      end_.pass_over(part);
    }
    const auto start_of = [&](const BitWriter& writer) { return 8 * (writer.size() / 64 - before[0].size() / 64); };
    waiting_.resize(parts.empty() ? 0 : start_of(end_));
    run_tasks(parts.size(), [&](std::size_t i) {
      BitWriter own = before[i];
      own.append(parts[i]);
      std::ranges::copy(own.take_bytes(false), waiting_.data() + start_of(before[i]));
    });
  }

  void flush() {
    sink_({waiting_.data(), waiting_.size()});
    waiting_ = Array<char>();
  }

  void finish(bool fills_last_word) {
    flush();
    if (fills_last_word) end_.bits(0, static_cast<unsigned>(-end_.size() % 64));
    sink_(end_.take_bytes(true));
  }

 private:
  ByteSink sink_;
  BitWriter end_;
  Array<char> waiting_;
};

}  // namespace

void validate(const BvOptions& options) {
  if (options.window < 0 || options.window > max_window) {
    throw std::invalid_argument("the BV window must be from 0 to 4096");
  }
  if (options.max_references < -1) throw std::invalid_argument("the BV reference count must be -1 or more");
  if (options.min_interval < 0) throw std::invalid_argument("the BV interval length must not be negative");
  if (options.zeta < 1 || options.zeta > 7) throw std::invalid_argument("the BV zeta parameter must be from 1 to 7");
}

std::uint64_t encoded_bits(const Renumbered& lists, const BvOptions& options, References references) {
  validate(options);
  const Meter meter;
  return choose_references(
      lists, options, references,
      [&](const RowBatch& rows, Range nodes, std::span<const std::uint16_t>) { meter.add(rows.arcs_of(nodes)); });
}

std::uint64_t encode(const Renumbered& lists, const BvOptions& options, References how, ByteSink graph,
                     ByteSink offsets) {
  validate(options);
  const Meter meter("writing", lists.arcs());
  std::array streams{Stream(graph), Stream(offsets)};
  Stream& all_records = streams[0];
  Stream& all_lengths = streams[1];
  BitWriter first_offset;
  first_offset.gamma(0);
  all_lengths.append({&first_offset, 1});
  const auto write_batch = [&](const RowBatch& rows, Range nodes, std::span<const std::uint16_t> references) {
    const Chunks chunks(rows.offsets.subspan(nodes.begin, nodes.size() + 1), 4 * Chunks::default_grain);
    std::vector<BitWriter> records(chunks.count());
    std::vector<BitWriter> lengths(chunks.count());
    run_tasks(streams.size() + chunks.count(), [&](std::size_t task) {
      if (task < streams.size()) return streams[task].flush();
      const std::size_t chunk = task - streams.size();
      const Range range = chunks[chunk];
      BitWriter own_records;
      BitWriter own_lengths;
      RecordCoder coder(options);
      for (std::size_t i = range.begin; i < range.end; ++i) {
        const std::uint64_t start = own_records.size();
        coder.write(rows, nodes.begin + i, references[i], own_records);
        own_lengths.gamma(own_records.size() - start);
      }
      records[chunk] = std::move(own_records);
      lengths[chunk] = std::move(own_lengths);
      meter.add(rows.arcs_of({nodes.begin + range.begin, nodes.begin + range.end}));
    });
    all_records.append(records);
    all_lengths.append(lengths);
  };
  const std::uint64_t bits = choose_references(lists, options, how, write_batch);
  run_tasks(streams.size(), [&](std::size_t i) { streams[i].finish(how == References::searched); });
  return bits;
}

}  // namespace mloga::bv
