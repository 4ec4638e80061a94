#include "solver/workpiece.hpp"

namespace mloga {
namespace {

RankedLists lists_of(const Graph& graph, StoredGraph* own) {
  if (own != nullptr) return RankedLists(own->lend());
  // They are copied before they change.
  return {{std::make_shared<const Graph>(graph), const_cast<Adjacency*>(&graph.stored().lists())}, false};
}

double bytes_of(const Adjacency& lists) { return static_cast<double>(4 * lists.arcs() + 8 * ArcIndex{lists.nodes()}); }

}  // namespace

Workpiece::Workpiece(const Graph& graph, StoredGraph* own, bool links_owners, Context& context)
    : graph_(graph),
      own_(graph.stored().weights().empty() ? own : nullptr),  // weights are numbered by arc
      links_owners_(links_owners),
      context_(context),
      lists_(lists_of(graph, own_)) {}

double Workpiece::bytes() const { return bytes_with(edges_ ? edges_->level : unarranged_); }

double Workpiece::bytes_with(const Level& level) const {
  double held = own_ == nullptr && is_moved_ ? bytes_of(lists_.members()) : 0;
  if (uncopied_) held += bytes_of(uncopied_->members()) + 32.0 * nodes();
  if (level.targets.data() == lists_.members().targets.data()) return held;
  return held + (level.weights.uniform() ? 4 : 8) * static_cast<double>(level.arcs()) + 8.0 * level.nodes();
}

/// The copy comes second to coarse levels of about half the usual size.
bool Workpiece::affords_copy() const {
  const double arcs = static_cast<double>(unarranged_.arcs() > 0 ? unarranged_.arcs() : lists_.members().arcs());
  return context_.affords(bytes() + 4 * arcs + 48.0 * nodes(),
                          "the graph is not renumbered while it is solved, which takes longer");
}

Level Workpiece::first_level() {
  const auto timer = context_.time("symmetrising");
  return graph_.stored().weights().empty() ? undirected(lists_.shared(), graph_.volumes()) : undirected(graph_);
}

double Workpiece::memory_for_levels(const Level& level) const {
  const double held = bytes_with(level);
  if (held + 80.0 * nodes() > context_.spare_memory())
    throw OutOfMemory(held + enough_for(nodes(), arcs()), memory_ceiling());
  const double beside_levels = held + 38.0 * nodes();
  // The first coarse level of a sparse graph keeps about half the nodes, and nearly all the arcs.
  const auto arcs = static_cast<double>(level.arcs());
  context_.affords(beside_levels + std::max(5 * arcs, std::min(16 * arcs, 160.0 * nodes()) + 32.0 * nodes()),
                   "coarse levels keep fewer edges, which costs some quality");
  return context_.spare_memory() - beside_levels;
}

void Workpiece::start(Level level, Array<Node> order) {
  unarranged_ = std::move(level);
  first_order_ = std::move(order);
}

void Workpiece::renumber(std::span<const Node> order) {
  const auto timer = context_.time("renumbering");
  affords_copy() ? lists_.renumber(order) : lists_.reorder(order);
  is_moved_ = true;
}

const Level& Workpiece::level() {
  if (edges_) return edges_->level;
  if (unarranged_.nodes() < nodes()) unarranged_ = first_level();
  const auto timer = context_.time("renumbering");
  const bool renumbers = affords_copy();
  if (renumbers && unarranged_.targets.data() == lists_.members().targets.data() && graph_.volumes().empty()) {
    unarranged_.offsets = {};
    unarranged_.targets = {};
    lists_.renumber(std::exchange(first_order_, {}));
    is_moved_ = true;
    static_cast<Rows<SharedArray>&>(unarranged_) = shared_rows(lists_.shared());
    edges_.emplace(std::exchange(unarranged_, {}), identity(nodes()), false);
  } else {
    edges_.emplace(std::exchange(unarranged_, {}), std::exchange(first_order_, {}), renumbers);
  }
  return edges_->level;
}

Refiner& Workpiece::refiner() { return refiner_ ? *refiner_ : refiner_.emplace(level(), context_); }

Array<Node> Workpiece::take_pending_order() {
  Array<Node> order = edges_ ? edges_->order() : (uncopied_ ? uncopied_->order() : std::exchange(first_order_, {}));
  gaps_.reset();
  uncopied_.reset();
  refiner_.reset();
  edges_.reset();
  unarranged_ = {};
  return order;
}

GapLists& Workpiece::gaps() {
  if (gaps_) return *gaps_;
  const bool is_near = is_moved_;
  if (const Array<Node> order = take_pending_order(); is_near) {
    const auto timer = context_.time("renumbering");
    if (!order.empty()) lists_.reorder(order);
  } else {
    renumber(order);
  }
  return gaps_.emplace(lists_, links_owners_);
}

Renumbered Workpiece::in_order() { return {gaps().members(), lists_.rows(), {}}; }

const Adjacency& Workpiece::whole_lists() {
  const Array<Node> order = take_pending_order();
  const auto timer = context_.time("renumbering");
  if (!order.empty() || !std::ranges::is_sorted(lists_.rows()))
    lists_.renumber(order.empty() ? identity(nodes()) : order);
  is_moved_ = true;
  return lists_.members();
}

void Workpiece::copy(Adjacency uncopied, Array<Ties> ties) {
  gaps_.emplace(uncopied_.emplace(std::move(uncopied)), links_owners_, std::move(ties));
}

Array<Node> Workpiece::finish() {
  const Array<Node> pending = take_pending_order();
  Array<Node> position = inverse(pending.empty() ? lists_.order() : compose(lists_.order(), pending));
  if (own_ != nullptr) own_->take_back(std::move(lists_));
  return position;
}

}  // namespace mloga
