// Weights and volumes, exactly. A value is one that the block has had before, or else its shortest decimal digits.
#pragma once

#include <cmath>
#include <unordered_map>
#include <utility>

#include "archive/adaptive.hpp"
#include "bv/codes.hpp"

namespace mloga::archive {

/// digits x 10^exponent, rounded to the nearest double.
struct Decimal {
  std::uint64_t digits = 0;
  int exponent = 0;
};

/// For a finite value that is not negative.
Decimal shortest_decimal(double value);
/// Throws Corrupt if it is out of a double's range.
double value_of(Decimal decimal);

class ValueModel {
 public:
  explicit ValueModel(bool has_signs = false) : has_signs_(has_signs) {}

  template <class Coder>
  double code(Coder& coder, double given) {
    const auto found = Coder::decodes ? numbers_.end() : numbers_.find(given);
    const std::uint64_t number =
        known_.code(coder, scale(last_, 16), scale(before_last_, 16), found == numbers_.end() ? 0 : found->second);
    require(number <= values_.size(), "a weight refers to one that has not come");
    before_last_ = std::exchange(last_, number);
    if (number > 0) return values_[number - 1];

    Decimal decimal = Coder::decodes ? Decimal{} : shortest_decimal(std::abs(given));
    const std::uint64_t folded = exponents_.code(coder, 0, 0, bv::fold(decimal.exponent));
    decimal.exponent = static_cast<int>(bv::unfold(folded));
    decimal.digits = digits_.code(coder, std::min<std::size_t>(folded, 63), 0, decimal.digits);
    const bool is_negative = has_signs_ && signs_.code(coder, 0, 0, given < 0);
    const double value = Coder::decodes ? (is_negative ? -1 : 1) * value_of(decimal) : given;
    if (values_.size() < most_known) {
      values_.push_back(value);
      if (!Coder::decodes) numbers_.emplace(value, values_.size());
    }
    return value;
  }

 private:
  static constexpr std::size_t most_known = 65535;

  bool has_signs_;
  std::vector<double> values_;
  std::unordered_map<double, std::uint64_t> numbers_;  ///< from 1
  std::uint64_t last_ = 0;
  std::uint64_t before_last_ = 0;
  NumberModel<> known_{17, 17};
  NumberModel<> exponents_{1, 1};
  LongNumberModel digits_{64, 1};
  FlagModel signs_{1, 1};
};

}  // namespace mloga::archive
