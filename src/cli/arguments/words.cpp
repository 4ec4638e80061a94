#include "cli/arguments/words.hpp"

#include <charconv>
#include <cmath>

namespace mloga::cli {
const Words<Method>& method_words() {
  static const Words<Method> words{{"multiscale", Method::multiscale},
                                   {"natural", Method::natural},
                                   {"random", Method::random},
                                   {"lex", Method::lex},
                                   {"gray", Method::gray},
                                   {"shingle", Method::shingle},
                                   {"double-shingle", Method::double_shingle},
                                   {"llp", Method::llp},
                                   {"spectral", Method::spectral},
                                   {"minla", Method::minla},
                                   {"bfs", Method::bfs},
                                   {"rcm", Method::rcm},
                                   {"bisection", Method::bisection}};
  return words;
}

const Words<Objective>& objective_words() {
  static const Words<Objective> words{{"distance", Objective::distance},
                                      {"gap", Objective::gap},
                                      {"locality", Objective::locality},
                                      {"size", Objective::size}};
  return words;
}

const Words<Preset>& preset_words() {
  static const Words<Preset> words{
      {"fast", Preset::fast},   {"default", Preset::standard},      {"best", Preset::best},
      {"paper", Preset::paper}, {"paper-fast", Preset::paper_fast}, {"paper-slow", Preset::paper_slow}};
  return words;
}

const Words<Runtime>& runtime_words() {
  static const Words<Runtime> words{{"tbb", Runtime::tbb}, {"openmp", Runtime::openmp}};
  return words;
}

const Words<GraphKind>& kind_words() {
  static const Words<GraphKind> words{
      {"grid", GraphKind::grid}, {"rmat", GraphKind::rmat}, {"communities", GraphKind::communities}};
  return words;
}

const Words<OrderFormat>& order_format_words() {
  static const Words<OrderFormat> words{
      {"pairs", OrderFormat::pairs},           {"positions", OrderFormat::positions},
      {"inverse", OrderFormat::inverse},       {"webgraph32", OrderFormat::webgraph32},
      {"webgraph64", OrderFormat::webgraph64}, {"npy", OrderFormat::npy}};
  return words;
}

const Words<GraphFormat>& format_words() {
  static const Words<GraphFormat> words{{"edges", GraphFormat::edge_list},
                                        {"mtx", GraphFormat::matrix_market},
                                        {"metis", GraphFormat::metis},
                                        {"dimacs", GraphFormat::dimacs},
                                        {"bv", GraphFormat::bv},
                                        {"adjacency", GraphFormat::adjacency},
                                        {"mlg", GraphFormat::archive},
                                        {"npy", GraphFormat::npy},
                                        {"pairs32", GraphFormat::pairs32},
                                        {"pairs64", GraphFormat::pairs64},
                                        {"graph-txt", GraphFormat::graph_text}};
  return words;
}

std::uint64_t parse_size(std::string_view text) {
  double number = 0;
  const char* const end = text.data() + text.size();
  const char* const unit = std::from_chars(text.data(), end, number, std::chars_format::fixed).ptr;
  const std::size_t letter = unit + 1 == end ? std::string_view("KkMmGgTt").find(*unit) : std::string_view::npos;
  const bool has_unit = letter != std::string_view::npos;
  const double bytes = has_unit ? std::ldexp(number, 10 * static_cast<int>(letter / 2 + 1)) : number;
  if ((has_unit || unit == end) && bytes >= 1 && bytes < 0x1p63) return static_cast<std::uint64_t>(bytes);
  throw std::invalid_argument("'" + std::string(text) + "' is not a size such as 500M or 21G");
}

}  // namespace mloga::cli
