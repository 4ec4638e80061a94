#include "solver/memory_plan.hpp"

#include <climits>

namespace mloga {
namespace {

template <class Lists>
double bytes(const Lists& lists, double per_arc, double per_node) {
  return per_arc * static_cast<double>(lists.arcs()) + per_node * static_cast<double>(lists.nodes());
}

double bytes_for_chain_graph(const Adjacency& lists) { return bytes(lists, 36, 160); }

/// If memory does not thin them. The first level of a sparse graph keeps about half the nodes, and nearly all the arcs.
double bytes_for_coarse_levels(const Level& level, const ArcBudget& budget) {
  constexpr double per_arc = ArcBudget::bytes_per_arc / ArcBudget::share_of_memory;
  const double if_sparse = std::min(bytes(level, per_arc, 0), bytes(level, 0, 10 * per_arc));
  return std::max(bytes(level, budget.share_of_fine * per_arc, 0),
                  if_sparse + bytes(level, 0, ArcBudget::bytes_per_node));
}

/// Coarse levels keep only this share of their arcs. So they get fewer nodes, chosen with smoother test vectors. Runs
/// cannot be chosen so. With long lists their graph would be mostly noise, so a cycle spends its time on single nodes.
void make_up_for_thinning(Settings& settings, double share, bool lists_are_long) {
  settings.coarsening.seeds.weight_threshold *= static_cast<float>(std::max(share, 0.33));
  settings.coarsening.jor.iterations += static_cast<int>(6 * (1 - share));
  if (!lists_are_long) return;
  settings.cycles_without_runs = INT_MAX;
  ++settings.cycle_refinement.far_sweeps;
}

}  // namespace

double memory_beside(const Graph& graph, std::uint64_t ceiling) {
  return share_for_arrays(ceiling) -
         bytes(graph, graph.stored().weights().empty() ? 4 : 12, graph.volumes().empty() ? 16 : 24);
}

Settings within_memory(Settings settings, const Graph& graph, const Level& level, bool is_lent, Context& context) {
  const bool shares_lists = level.targets.data() == graph.targets().data();
  double held = (shares_lists ? 0 : bytes(level, 4, 8)) + bytes(level, level.weights.uniform() ? 0 : 4, 0);
  const double refining = bytes(level, 0, 80);
  if (const double lack = held + refining - context.spare_memory(); lack > 0) {
    throw OutOfMemory("ordering this graph needs about", static_cast<double>(memory_ceiling()) + lack * 32 / 31,
                      memory_ceiling());
  }
  // The copy comes second to a hierarchy of about half the usual size.
  const double kept_beside_copy = shares_lists ? bytes(level, is_lent ? 0 : 4, 8) : 0;
  settings.renumbers_finest =
      settings.renumbers_finest &&
      context.affords(held + std::max(bytes(level, 4, 48), kept_beside_copy + refining + bytes(level, 2, 0)),
                      "the graph is not renumbered while it is solved, which takes longer");
  if (settings.renumbers_finest) held += kept_beside_copy;

  ArcBudget& budget = settings.coarsening.budget;
  held += bytes(level, 0, 38);
  budget.memory = context.spare_memory() - held;
  const double wanted = bytes_for_coarse_levels(level, budget);
  if (!context.affords(held + wanted, "coarse levels keep fewer edges, which costs some time and quality"))
    make_up_for_thinning(settings, budget.memory / wanted, has_long_lists(level.nodes(), level.arcs()));
  return settings;
}

bool has_room_for_chain_graph(const Adjacency& lists, const Context& context) {
  return bytes_for_chain_graph(lists) <= context.spare_memory();
}

bool affords_weights(const Level& level, Context& context) {
  return context.affords(bytes(level, 24, 100),
                         "the edges of hubs are not made lighter, and a file is a little larger");
}

bool affords_gap_moves(const Adjacency& graph, bool is_lent, Context& context) {
  return context.affords(bytes(graph, is_lent ? 8 : 12, 100), "there are no gap moves, and a file is a little larger");
}

bool affords_chain_graph(const Adjacency& lists, Context& context) {
  return context.affords(bytes_for_chain_graph(lists), "there is no chain graph, and a file is a little larger");
}

bool affords_copying(const Adjacency& graph, Context& context) {
  return context.affords(bytes(graph, 12, 240), "similar lists are not brought together, and a file is larger");
}

bool affords_bit_moves(const Adjacency& graph, Context& context) {
  return context.affords(bytes(graph, 32, 160), "there are no bit moves, and a file is a little larger");
}

}  // namespace mloga
