// How a subcommand declares its arguments. A thin face on CLI11, whose large header then has to be compiled only once.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "cli/arguments/words.hpp"

namespace CLI {  // NOLINT(readability-identifier-naming): CLI11's name
class App;
}  // namespace CLI

namespace mloga::cli {

/// These throw std::invalid_argument, which is reported as bad usage.
std::uint64_t parse_unsigned(std::string_view text);
int parse_integer(std::string_view text, int least, int most);
double parse_positive(std::string_view text);
std::vector<std::string> split_at_commas(const std::string& text);

class Command {
 public:
  using Setter = std::function<void(const std::string&)>;

  /// The help opens with `example`.
  Command(CLI::App& program, const std::string& name, const std::string& summary, const std::string& example);

  /// The heading for the options that follow.
  void group(std::string heading) { group_ = std::move(heading); }

  void positional(const std::string& name, std::string& value, const std::string& help, bool required = true);
  void positionals(const std::string& name, std::vector<std::string>& values, const std::string& help,
                   bool required = true);
  void option(const std::string& names, const std::string& placeholder, const std::string& help, Setter set,
              bool required = false);
  /// An option that may be given several times.
  void repeatable(const std::string& names, const std::string& placeholder, const std::string& help, Setter add);
  void path(const std::string& names, const std::string& placeholder, std::string& value, const std::string& help,
            bool required = false);
  void flag(const std::string& names, const std::string& help, std::function<void()> set);
  void flag(const std::string& names, bool& value, const std::string& help);
  bool has(const std::string& name) const;
  void exclusive(const std::string& one, const std::string& other);

  /// `value` may be a T or an optional one, here and below.
  template <class T, class Field>
  void choice(const std::string& names, Field& value, const Words<T>& words, const std::string& help) {
    option(names, joined(words), help, [&value, words](const std::string& text) { value = parse_word(words, text); });
  }
  template <class Field>
  void integer(const std::string& names, Field& value, int least, int most, const std::string& help) {
    option(names, "N", help,
           [&value, least, most](const std::string& text) { value = parse_integer(text, least, most); });
  }
  template <class Field>
  void positive(const std::string& names, const std::string& placeholder, Field& value, const std::string& help) {
    option(names, placeholder, help, [&value](const std::string& text) { value = parse_positive(text); });
  }

  /// What to do if this is the subcommand that was given.
  void on_run(std::function<void()> run);

 private:
  CLI::App* app_;
  std::string group_ = "Options";
};

/// Subcommands that the help lists together.
struct Purpose {
  std::string heading;
  std::vector<void (*)(CLI::App&)> subcommands;
};

/// Parses the command line and runs the subcommand. Returns the exit status for help, the version or bad usage.
int run_program(int argc, const char* const* argv, const std::vector<Purpose>& purposes);

inline constexpr int exit_failure = 1;
inline constexpr int exit_usage = 2;

}  // namespace mloga::cli
