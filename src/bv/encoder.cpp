#include "bv/encoder.hpp"

#include "bv/record_coder.hpp"
#include "runtime/tasks/meter.hpp"

namespace mloga::bv {
namespace {

struct Streams {
  BitWriter graph;
  BitWriter offsets;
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
  Streams whole;
  whole.offsets.gamma(0);
  const auto write_batch = [&](const RowBatch& rows, Range nodes, std::span<const std::uint16_t> references) {
    const Chunks chunks(rows.offsets.subspan(nodes.begin, nodes.size() + 1));
    const std::vector<Streams> parts = map_chunks(chunks, [&](Range range) {
      Streams part;
      RecordCoder coder(options);
      for (std::size_t i = range.begin; i < range.end; ++i) {
        const std::uint64_t start = part.graph.size();
        coder.write(rows, nodes.begin + i, references[i], part.graph);
        part.offsets.gamma(part.graph.size() - start);
      }
      meter.add(rows.arcs_of({nodes.begin + range.begin, nodes.begin + range.end}));
      return part;
    });
    for (const Streams& part : parts) {
      whole.graph.append(part.graph);
      whole.offsets.append(part.offsets);
      graph(whole.graph.take_bytes(false));
      offsets(whole.offsets.take_bytes(false));
    }
  };
  const std::uint64_t bits = choose_references(lists, options, how, write_batch);
  if (how == References::searched) {
    for (BitWriter* stream : {&whole.graph, &whole.offsets})
      stream->bits(0, static_cast<unsigned>(-stream->size() % 64));
  }
  graph(whole.graph.take_bytes(true));
  offsets(whole.offsets.take_bytes(true));
  return bits;
}

}  // namespace mloga::bv
