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

/// Cuts the rows into `stretches`, and takes up to `most` of them, evenly spaced.
class StretchSample {
 public:
  StretchSample(const Chunks& stretches, std::size_t most)
      : stretches_(stretches), count_(std::min(most, stretches.count())) {}

  std::size_t count() const { return count_; }
  Range operator[](std::size_t i) const { return stretches_[(2 * i + 1) * stretches_.count() / (2 * count_)]; }

  /// The sum over all stretches, from term(rows) of those taken. `bias` is the share by which a term may be off.
  template <std::invocable<Range> Term>
  Estimate total(double bias, const Term& term) const {
    std::vector<double> terms(count_);
    for_each_item(Chunks(count_, 1, 256), [&](std::size_t i) { terms[i] = static_cast<double>(term((*this)[i])); });
    return total(bias, terms);
  }

  Estimate total(double bias, const std::vector<double>& terms) const {
    if (count_ == 0) return {};
    const double scale = static_cast<double>(stretches_.count()) / static_cast<double>(count_);
    const double value = scale * std::accumulate(terms.begin(), terms.end(), 0.0);
    // Each term stands for those around it, so what matters is how much neighbours differ.
    double variance = 0;
    for (std::size_t i = 1; i < count_; ++i) variance += (terms[i] - terms[i - 1]) * (terms[i] - terms[i - 1]) / 2;
    return {value, bias * value + 3 * std::sqrt(variance * scale * (scale - 1))};
  }

 private:
  Chunks stretches_;
  std::size_t count_;
};

}  // namespace mloga
