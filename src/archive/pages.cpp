#include "archive/pages.hpp"

#include "archive/page_model.hpp"
#include "runtime/tasks/meter.hpp"

namespace mloga::archive {
namespace {

constexpr Contexts page_contexts = PageModel<Recorder>::contexts;
/// A page ends once it has this many symbols. Fewer make a look-up quicker, and the file larger.
constexpr std::size_t page_symbols = 192;
/// Copying this many members takes as long as decoding a symbol.
constexpr std::size_t members_per_symbol = 16;
constexpr std::size_t block_arcs = std::size_t{1} << 17;

/// Cuts some rows into pages, and calls take(nodes, symbols) for each.
template <class Take>
void for_each_page(const Renumbered& lists, bool is_symmetric, Range rows, const Take& take) {
  Array<Node> storage;
  const RowBatch batch = lists.fetch(rows, storage);
  PageModel<Recorder> model;
  Recorder recorder;
  for (std::size_t first = rows.begin, node = first; first < rows.end; first = node, recorder.symbols.clear()) {
    model.start(static_cast<Node>(first), lists.nodes(), is_symmetric);
    const auto work = [&] { return recorder.symbols.size() + model.members() / members_per_symbol; };
    for (; node < std::min(first + page_nodes, rows.end) && work() < page_symbols; ++node) {
      const std::size_t before = recorder.symbols.size();
      model.code(recorder, batch.row(node));
      // A list that would overflow a page by far starts the next.
      if (node == first || recorder.symbols.size() - before < 2 * page_symbols) continue;
      recorder.symbols.resize(before);
      break;
    }
    take(node - first, std::span<const Symbol>(recorder.symbols));
  }
}

/// How many of the ascending values are at most `bound`. A search with branches would mispredict half of them.
std::size_t count_up_to(std::span<const Node> values, Node bound) {
  std::size_t count = 0;
  for (std::size_t left = values.size(); left > 1; left -= left / 2) {
    count += values[count + left / 2 - 1] <= bound ? left / 2 : 0;
  }
  return count + (values[count] <= bound ? 1 : 0);
}

/// The nodes and the bytes of each page.
class DirectoryModel {
 public:
  template <class Coder>
  std::pair<std::size_t, std::size_t> code(Coder& coder, std::size_t nodes, std::size_t bytes) {
    nodes = nodes_.code(coder, scale(last_nodes_, 7), 0, nodes % page_nodes);
    require(nodes < page_nodes, "a page has too many nodes");
    last_nodes_ = nodes == 0 ? page_nodes : nodes;
    last_bytes_ = bytes_.code(coder, scale(last_nodes_, 7), scale(last_bytes_, 11), bytes);
    return {last_nodes_, last_bytes_};
  }

 private:
  NumberModel<3> nodes_{8, 1};
  NumberModel<> bytes_{8, 12};
  std::size_t last_nodes_ = 0;
  std::size_t last_bytes_ = 0;
};

/// Some stretches of the lists as symbols, and the frequencies that fit them.
struct Fit {
  Fit(const Renumbered& lists, bool is_symmetric, std::size_t grain, std::size_t stretches)
      : sample(Chunks(lists.offsets(), grain, SIZE_MAX), stretches), symbols(sample.count()), pages(sample.count()) {
    run_tasks(sample.count(), [&](std::size_t i) {
      for_each_page(lists, is_symmetric, sample[i], [&](std::size_t, std::span<const Symbol> page) {
        symbols[i].insert(symbols[i].end(), page.begin(), page.end());
        ++pages[i];
      });
    });
    TokenCounts counts(page_contexts.all);
    for (const Array<Symbol>& stretch : symbols) {
      for (const Symbol& symbol : stretch) ++counts[symbol.context][symbol.token];
    }
    description = Frequencies::described(page_contexts, counts);
  }

  StretchSample sample;
  std::vector<Array<Symbol>> symbols;
  std::vector<double> pages;
  std::string description;
};

}  // namespace

CodedPages encode_pages(const Renumbered& lists, bool is_symmetric) {
  const Meter meter("packing", lists.nodes());
  CodedPages coded{Fit(lists, is_symmetric, 1 << 14, 128).description, {}};
  const Frequencies frequencies(page_contexts, coded.frequencies, lists.nodes());
  coded.blocks = blocks_of(Chunks(lists.offsets(), block_arcs, SIZE_MAX), [&](Range rows) {
    std::string pages;
    Encoder directory;
    DirectoryModel model;
    for_each_page(lists, is_symmetric, rows, [&](std::size_t nodes, std::span<const Symbol> symbols) {
      const std::size_t before = pages.size();
      frequencies.encode(symbols, pages);
      model.code(directory, nodes, pages.size() - before);
    });
    meter.add(rows.size());
    return with_length(pages) + directory.finish();
  });
  return coded;
}

Estimate estimated_page_bytes(const Renumbered& lists, bool is_symmetric) {
  constexpr double bytes_per_page = 2.5;  // for the end of its code, and its entry in the directory
  const Fit fit(lists, is_symmetric, 1024 + 64 * lists.arcs() / lists.nodes(), 64 + (lists.arcs() >> 18));
  const Frequencies frequencies(page_contexts, fit.description, lists.nodes());
  std::vector<double> bytes(fit.sample.count());
  run_tasks(bytes.size(),
            [&](std::size_t i) { bytes[i] = frequencies.bits_of(fit.symbols[i]) / 8 + bytes_per_page * fit.pages[i]; });
  Estimate estimate = fit.sample.total(0.03, bytes);
  estimate.value += static_cast<double>(fit.description.size());
  return estimate;
}

Pages::Pages(const CodedPages& coded, Node nodes, bool is_symmetric)
    : frequencies_(page_contexts, coded.frequencies, nodes),
      blocks_(coded.blocks),
      nodes_(nodes),
      is_symmetric_(is_symmetric),
      directories_(blocks_.size()) {
  for (const Block& block : blocks_) block_ends_.push_back(static_cast<Node>(block.items.end));
}

const Pages::Directory& Pages::directory(std::size_t block) const {
  Directory& directory = directories_[block];
  if (directory.is_read.load(std::memory_order_acquire)) return directory;
  const std::scoped_lock lock(directory.reading);
  if (directory.is_read) return directory;
  Fields fields(blocks_[block].checked());
  Fields pages(fields.bytes(fields.number()));
  Decoder decoder(fields.bytes(fields.left()));
  DirectoryModel model;
  const Range items = blocks_[block].items;
  directory.nodes = {static_cast<Node>(items.begin)};
  directory.bytes = {pages.bytes(0).data()};
  while (directory.nodes.back() < items.end) {
    const auto [nodes, bytes] = model.code(decoder, 0, 0);
    directory.nodes.push_back(directory.nodes.back() + static_cast<Node>(nodes));
    directory.bytes.push_back(pages.bytes(bytes).data() + bytes);
  }
  decoder.finish();
  require(directory.nodes.back() == items.end && pages.left() == 0, "the pages do not fill their block");
  directory.is_read.store(true, std::memory_order_release);
  return directory;
}

Pages::Page Pages::page_of(Node node) const {
  const Directory& pages = directory(count_up_to(block_ends_, node));
  return pages[count_up_to(pages.nodes, node) - 1];
}

void Pages::decode(const Page& page, std::span<const Node> wanted, std::vector<Node>& list, Visit visit) const {
  // Allocating its arrays would take as long as decoding a short page. A visitor may read another list meanwhile.
  thread_local std::unique_ptr<PageModel<StaticDecoder>> spare;
  auto model = spare ? std::move(spare) : std::make_unique<PageModel<StaticDecoder>>();
  StaticDecoder decoder(frequencies_, page.bytes);
  auto next = static_cast<Node>(page.nodes.begin);
  model->start(next, nodes_, is_symmetric_);
  for (const Node node : wanted) {
    for (; next <= node; ++next) model->code(decoder, {});
    if (next == page.nodes.end) decoder.finish();
    model->last_list(list);
    visit(node, list);
  }
  spare = std::move(model);
}

void Pages::decode(Node node, std::vector<Node>& list) const {
  decode(page_of(node), {&node, 1}, list, [](Node, std::span<const Node>) {});
}

void Pages::decode(std::span<const Node> nodes, Visit visit) const {
  std::vector<Node> list;
  while (!nodes.empty()) {
    const Page page = page_of(nodes[0]);
    const auto beyond = std::ranges::find_if(nodes, [&](Node node) { return node >= page.nodes.end; });
    decode(page, {nodes.begin(), beyond}, list, visit);
    nodes = {beyond, nodes.end()};
  }
}

void Pages::scan(Range nodes, Visit visit) const {
  std::vector<Node> list;
  std::array<Node, page_nodes> wanted{};
  while (nodes.size() > 0) {
    const Page page = page_of(static_cast<Node>(nodes.begin));
    const std::span some = std::span(wanted).first(std::min(page.nodes.end, nodes.end) - nodes.begin);
    for (Node& node : some) node = static_cast<Node>(nodes.begin++);
    decode(page, some, list, visit);
  }
}

}  // namespace mloga::archive
