#include "solver/steps.hpp"

#include "refinement/copying/similar_lists.hpp"
#include "refinement/gap/chain_graph.hpp"
#include "refinement/gap/degree_groups.hpp"
#include "refinement/gap/gap_moves.hpp"
#include "refinement/gap/sampled_cost.hpp"
#include "solver/repeat_cycle.hpp"

namespace mloga {
namespace {

double mean_length(const Workpiece& piece) { return static_cast<double>(piece.arcs()) / piece.nodes(); }

/// A cycle moves runs of nodes, which gains the less, the more edges hold each node where it is.
double freedom_of_runs(const Workpiece& piece) { return 1 / (1 + mean_length(piece) / 16); }

/// Thinning costs it more than it does a coarse level, so it starts at a larger size.
Level chain_of(Workpiece& piece, const Settings& settings, Random random) {
  return chain_graph(piece.gaps(), 20 * settings.least_arcs, random);
}

void cycle_on_chain_graph(Workpiece& piece, const Settings& settings, Random random, Context& context) {
  const Level chain = chain_of(piece, settings, random.fork(0));
  Layout layout = lay_out(chain, identity(chain.nodes()));
  Refiner refiner(chain, context);
  // Here a hub's leaves are strung out, and do not crowd to one site. So more of them may move at once.
  const CycleOptions options{.budget = settings.arc_budget(),
                             .reach = settings.cycle_reach,
                             .finest_reach = 0,
                             .far_sweeps = 1,
                             .chance = 0.9F,
                             .longest_run = 6};
  repeat_cycle(chain, layout, refiner, options, random.fork(1), context);
  piece.gaps().reorder(layout.order);
}

void solve_chain_graph(Workpiece& piece, const Settings& settings, Random random, Context& context) {
  const Context::Aside aside(context);
  const Array<Node> order =
      v_cycle(chain_of(piece, settings, random.fork(0)), settings, HUGE_VAL, random.fork(1), context);
  // It is not refined yet, so it need only come close.
  if (sampled_gap_cost(piece.gaps(), inverse(order)) < 1.15 * sampled_gap_cost(piece.gaps()))
    piece.gaps().reorder(order);
}

void tie_similar_lists(Workpiece& piece, Random random) {
  constexpr int reach = 5;
  const int hashes = piece.has_ties() ? 1 : 3;  // the first search must find lists that are far apart
  const Adjacency& lists = piece.whole_lists();
  Array<Ties> ties = join_into_paths(lists.nodes(), similar_lists(lists, reach, hashes, random.fork(0)));
  Adjacency uncopied = uncopied_entries(lists, ties, random.fork(1));
  piece.copy(std::move(uncopied), std::move(ties));
}

void group_by_degree(GapLists& lists) {
  if (const Array<Node> order = grouped_by_degree(lists); !order.empty()) lists.reorder(order);
}

}  // namespace

bool format_copies(const Options& options) {
  const CompressOptions bv = options.compression.value_or(CompressOptions());
  return options.objective == Objective::size && bv.window != 0 && bv.max_references != 0;
}

Steps edge_steps(Workpiece& piece, const Settings& settings, double worth, bool is_rough, Context& context) {
  const auto beta = std::make_shared<double>();
  const auto cost = [&piece, beta] {
    const double weight = total_weight(piece.level());
    *beta =
        weight > 0 ? layout_cost(piece.level(), piece.layout()) / weight - std::log2(mean_volume(piece.level())) : 0;
    return *beta + 1;
  };
  const auto far_sweep = [&, beta](Random random) {
    // The nearer the order is to a random one, the further its nodes have to go.
    const auto skew = static_cast<float>(std::clamp(std::log2(piece.nodes()) - *beta - 4, 0.25, 4.0));
    piece.refiner().refine(piece.layout(),
                           {.far_sweeps = 1,
                            .far_moves = {settings.refinement(0).far_moves.shortlist, skew},
                            .node_by_node = {.reach = 0}},
                           random);
  };
  const auto cycle = [&](Random random) {
    repeat_cycle(piece.level(), piece.layout(), piece.refiner(),
                 {.budget = settings.arc_budget(piece.memory_for_cycle()),
                  .reach = settings.cycle_reach,
                  .finest_reach = settings.cycle_reach},
                 random, context);
  };
  const double free = freedom_of_runs(piece);
  return {{{"far moves",
            (0.12 * (1 - free) * (1 - free) + (is_rough ? 0.028 : 0)) * worth,
            0.2,
            {4, 0.45},
            {80, 0},
            far_sweep},
           {"block moves", 0.06 * worth * free, 0.6, {10, 1.1}, {110, 2}, cycle}},
          cost};
}

Steps gap_steps(Workpiece& piece, const Settings& settings, const Options& options, bool is_rough, double common,
                Context& context) {
  const bool for_size = options.objective == Objective::size;
  const double alike = share_saved_nearby(piece.in_order());
  const double copied = format_copies(options) ? alike : 0;
  const Step groups{
      .name = "degree groups", .promise = 0.05, .fade = 0, .work = {1, 0.3}, .bytes = {40, 0}, .run = [&](Random) {
        group_by_degree(piece.gaps());
      }};
  const Step copies{.name = "finding copies",
                    .promise = 0.55 * copied,
                    .fade = 0.05,
                    .work = {5, 1.5},
                    .bytes = {240, 8},
                    .run = [&](Random random) { tie_similar_lists(piece, random); }};
  const Step afresh{.name = "chain V-cycle",
                    .promise = is_rough ? 0.3 * std::pow(common, 3) : 0,
                    .fade = 0,
                    .work = {10, 1.5},
                    .bytes = {160, 36},
                    .run = [&](Random random) { solve_chain_graph(piece, settings, random, context); }};
  // A move is priced against the other members of each list, or against 64 of them.
  const Step sweep{.name = "gap moves",
                   .promise = (for_size ? 0.022 : 0.05) + 0.1 * alike,
                   .fade = 0.85,
                   .work = {2.2, 0.6 + std::min(mean_length(piece), 64.0) / 80},
                   .bytes = {100, 4},
                   .run = [&](Random random) {
                     sweep_gap_moves(piece.gaps(), {.priority = HUGE_VALF, .share = settings.movers}, random);
                   }};
  const Step cycle{.name = "chain cycle",
                   .promise = 0.04 * freedom_of_runs(piece) + 0.08 * copied,
                   .fade = 0.6,
                   .work = {9, 0.7},
                   .bytes = afresh.bytes,
                   .run = [&](Random random) { cycle_on_chain_graph(piece, settings, random, context); }};
  // A file also pays for each list's length, and for the least code of each entry.
  const Rate fixed_bits = for_size ? Rate{12, 0.5} : Rate{0, 0.25};
  return {{groups, copies, afresh, sweep, cycle, sweep},
          [&piece, fixed_bits] { return sampled_gap_cost(piece.gaps()) + fixed_bits.of(piece.nodes(), piece.arcs()); }};
}

}  // namespace mloga
