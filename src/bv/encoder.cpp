#include "bv/encoder.hpp"

#include "bv/record_coder.hpp"
#include "runtime/tasks/meter.hpp"

namespace mloga::bv {
namespace {

/// Appends the parts to a stream, and hands on its whole words. Each part is shifted into place by a task of its own.
void join(std::span<const BitWriter> parts, BitWriter& stream, ByteSink sink) {
  std::vector<BitWriter> before;
  for (const BitWriter& part : parts) {
    before.push_back(stream);
    stream.pass_over(part);
  }
  const auto start_of = [&](const BitWriter& writer) { return 8 * (writer.size() / 64 - before[0].size() / 64); };
  Array<char> bytes(parts.empty() ? 0 : start_of(stream));
  run_tasks(parts.size(), [&](std::size_t i) {
    BitWriter own = before[i];
    own.append(parts[i]);
    std::ranges::copy(own.take_bytes(false), bytes.data() + start_of(before[i]));
  });
  sink({bytes.data(), bytes.size()});
}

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
  BitWriter all_records;
  BitWriter all_lengths;
  all_lengths.gamma(0);
  const auto write_batch = [&](const RowBatch& rows, Range nodes, std::span<const std::uint16_t> references) {
    const Chunks chunks(rows.offsets.subspan(nodes.begin, nodes.size() + 1), 4 * Chunks::default_grain);
    std::vector<BitWriter> records(chunks.count());
    std::vector<BitWriter> lengths(chunks.count());
    run_tasks(chunks.count(), [&](std::size_t chunk) {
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
    join(records, all_records, graph);
    join(lengths, all_lengths, offsets);
  };
  const std::uint64_t bits = choose_references(lists, options, how, write_batch);
  if (how == References::searched) {
    for (BitWriter* stream : {&all_records, &all_lengths}) stream->bits(0, static_cast<unsigned>(-stream->size() % 64));
  }
  graph(all_records.take_bytes(true));
  offsets(all_lengths.take_bytes(true));
  return bits;
}

}  // namespace mloga::bv
