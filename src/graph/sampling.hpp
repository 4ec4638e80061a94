// Estimating a sum over a graph's rows from a few stretches of them.
#pragma once

#include <cmath>

#include "graph/digraph.hpp"

namespace mloga {

struct Estimate {
  double value = 0;
  double error = 0;  ///< a generous bound; 0 if the value is exact

  Estimate& operator+=(const Estimate& other) { return *this = {value + other.value, error + other.error}; }
  bool is_surely_below(const Estimate& other) const { return value + std::hypot(error, other.error) < other.value; }
};

/// Cuts the rows into `stretches`, and takes up to `most` of them, evenly spaced. A row that is longer than the space
/// between them is like no other, so it is always taken, after those, and stands for itself alone.
class StretchSample {
 public:
  StretchSample(const Chunks& stretches, std::size_t most)
      : all_(stretches.count()), spaced_(std::min(most, stretches.count())) {
    for (std::size_t i = 0; i < spaced_; ++i) taken_.push_back(stretches[(2 * i + 1) * all_ / (2 * spaced_)]);
    if (spaced_ < all_) take_long_rows();
  }

  std::size_t count() const { return taken_.size(); }
  Range operator[](std::size_t i) const { return taken_[i]; }

  /// The sum over all stretches, from term(rows) of those taken. `bias` is the share by which a term may be off.
  template <std::invocable<Range> Term>
  Estimate total(double bias, const Term& term) const {
    std::vector<double> terms(count());
    for_each_item(Chunks(count(), 1, 256), [&](std::size_t i) { terms[i] = static_cast<double>(term((*this)[i])); });
    return total(bias, terms);
  }

  Estimate total(double bias, const std::vector<double>& terms) const {
    if (spaced_ == 0) return {};
    const double scale = static_cast<double>(all_) / static_cast<double>(spaced_);
    double value = 0;
    for (std::size_t i = 0; i < count(); ++i) value += (i < spaced_ ? scale : 1) * terms[i];
    // Each term stands for those around it, so what matters is how much neighbours differ.
    double variance = 0;
    for (std::size_t i = 1; i < spaced_; ++i) variance += (terms[i] - terms[i - 1]) * (terms[i] - terms[i - 1]) / 2;
    return {value, bias * value + 3 * std::sqrt(variance * scale * (scale - 1))};
  }

 private:
  /// A long row ends its stretch and leaves the next ones empty, so it lies before two that were taken at one place.
  void take_long_rows() {
    for (std::size_t first = 0, last = 0; first < spaced_; first = last) {
      const std::size_t end = taken_[first].end;
      while (last < spaced_ && taken_[last].end == end) ++last;
      if (last - first < 2) continue;
      if (taken_[first].begin < end) --taken_[first].end;
      taken_.push_back({end - 1, end});
    }
  }

  std::size_t all_;
  std::size_t spaced_;
  std::vector<Range> taken_;
};

}  // namespace mloga
