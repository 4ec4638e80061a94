// The price of room. A node put into a site stretches every edge that spans the site, and taking it out shortens every
// edge that passes over it. A site is a place between two nodes: site g lies between ranks g - 1 and g.
#pragma once

#include <array>
#include <bit>
#include <cmath>
#include <numbers>

#include "refinement/line/layout.hpp"
#include "runtime/base/random.hpp"

namespace mloga {

/// log2(1 + v / d) / v is close to 1 / ((d + 0.45 v) ln 2): the cost per tick of lengthening an edge of length d by v.
inline constexpr float stretch_softening = 0.45F;
inline constexpr float per_ln2 = std::numbers::log2e_v<float>;

struct Site {
  Ticks coordinate;
  float stretch_cost;  ///< per tick of volume put here
};

/// What the edges at one rank add to the sums over the edges that span a point, as the point passes that rank.
class EdgesAtRank {
 public:
  /// `offset` is how far to the right the other end lies, and `volume` is the level's mean.
  void add(Ticks offset, float weight, float volume) {
    const Lanes length = Lanes{} + std::abs(static_cast<float>(offset));
    const Lanes changed = length + Lanes{stretch_softening, -0.5F, -0.5F, 0} * volume;
    const Lanes least = length * 0.75F;  // nodes smaller than the mean have shorter edges over them
    const Lanes term = weight / (changed > least ? changed : least);
    sums_ += std::bit_cast<Lanes>(std::bit_cast<Bits>(term) | (offset & Bits{INT32_MIN, INT32_MIN, 0, 0}));
  }

  void add(const EdgesAtRank& other) { sums_ += other.sums_; }

  float stretch() const { return sums_[0]; }
  float shrink() const { return sums_[1]; }
  /// The part of shrink() that comes from edges to the left.
  float ending() const { return (sums_[1] - sums_[2]) / 2; }
  /// The sum of weight over length.
  float stiffness() const { return sums_[3]; }

 private:
  // Four sums for the price of one division, in the vectors that every 64-bit processor has.
  using Lanes = float __attribute__((vector_size(16)));
  using Bits = std::int32_t __attribute__((vector_size(16)));
  Lanes sums_;
};

/// Sums over a node's own edges.
struct Incidence {
  float strength;   ///< their weight
  float stiffness;  ///< the sum of weight over length
};

struct StretchTable {
  /// The caller is to set the coordinates of the first `nodes` + 1 sites, and then call sum_edges().
  explicit StretchTable(std::size_t nodes);

  /// The mean volume's share in the formula above.
  float softening = 0;
  /// Per tick of volume taken out, by rank.
  Array<float> removal_gain;
  /// A pyramid. Entry tier_start[t] + (g >> t) is the cheapest site in g's aligned block of 2^t, so tier 0 lists all.
  Array<Site> sites;
  Array<Node> site_number;  ///< for the entries from tier 1 on
  std::array<Node, 32> tier_start{};

  Node site_of(Node entry) const { return entry < tier_start[1] ? entry : site_number[entry - tier_start[1]]; }
};

/// Sums the edges at each rank into the table's prices.
void sum_edges(Array<EdgesAtRank> edges, StretchTable& table);

/// All sites in linear time: an edge adds its term at its left end and takes it off at its right, and a prefix sum does
/// the rest. The same pass finds each node's `incidence`.
StretchTable price_sites(const Level& level, const Layout& layout, std::span<Incidence> incidence);

/// A stock of random jumps of every order of magnitude, the short ones likelier, from which a node takes a row
/// at a random place. A long jump lands on the cheapest site of a block in proportion to its length, which is a far
/// better guess than any one site.
struct Jumps {
  static constexpr std::size_t stock = 512;
  static constexpr std::size_t padded = stock + 16;

  /// A jump is about `longest` to the power of u^`skew` places long, for u from 0 to 1.
  Jumps(const StretchTable& table, double longest, float skew, Random random);

  std::int32_t last_site;
  std::array<std::int32_t, padded> offset;  ///< from a rank to a site
  std::array<std::int32_t, padded> tier;
  std::array<std::int32_t, padded> tier_start;
};

}  // namespace mloga
