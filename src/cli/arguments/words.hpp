// What the command line and the Python binding call the library's choices.
#pragma once

#include <algorithm>
#include <stdexcept>

#include "cli/arguments/suggestion.hpp"
#include "mloga/mloga.hpp"

namespace mloga::cli {

/// The words that stand for an enumeration's values.
template <class T>
using Words = std::vector<std::pair<std::string, T>>;

template <class T>
std::string word_for(const Words<T>& words, T value) {
  return std::find_if(words.begin(), words.end(), [&](const auto& entry) { return entry.second == value; })->first;
}

template <class T>
std::string joined(const Words<T>& words) {
  std::string all;
  for (const auto& entry : words) all += (all.empty() ? "" : "|") + entry.first;
  return all;
}

/// Throws std::invalid_argument.
template <class T>
T parse_word(const Words<T>& words, std::string_view text) {
  std::vector<std::string> known;
  for (const auto& [word, value] : words) {
    if (word == text) return value;
    known.push_back(word);
  }
  throw std::invalid_argument("'" + std::string(text) + "' is not one of " + joined(words) + suggestion(text, known));
}

const Words<Method>& method_words();
const Words<Objective>& objective_words();
const Words<Preset>& preset_words();
const Words<Runtime>& runtime_words();
const Words<GraphKind>& kind_words();
const Words<OrderFormat>& order_format_words();
const Words<GraphFormat>& format_words();

/// Bytes, from a number with K, M, G or T for a power of 1,024. Throws std::invalid_argument.
std::uint64_t parse_size(std::string_view text);

}  // namespace mloga::cli
