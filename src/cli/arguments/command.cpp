#include "cli/arguments/command.hpp"

#include <fmt/core.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include <charconv>
#include <cmath>
#include <utility>

#include "cli/terminal/console.hpp"

namespace mloga::cli {
namespace {

template <class T>
T parse_number(std::string_view text, std::string_view expected, T least, T most) {
  T value{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || !(value >= least && value <= most)) {
    throw std::invalid_argument(fmt::format("'{}' is not {}", text, expected));
  }
  return value;
}

/// Puts a subcommand's example, which is kept as its footer, first.
class ExampleFirst : public CLI::Formatter {
 public:
  std::string make_help(const CLI::App* app, std::string name, CLI::AppFormatMode mode) const override {
    const bool has_example = mode == CLI::AppFormatMode::Normal;
    return (has_example ? "Example: " + app->get_footer() + "\n\n" : "") +
           Formatter::make_help(app, std::move(name), mode);
  }
  std::string make_footer(const CLI::App* /*app*/) const override { return ""; }
};

/// An unknown word explains the other errors, such as a required flag that seems to be missing.
std::string describe(const CLI::ParseError& error, const CLI::App& program) {
  const std::vector<CLI::App*> given = program.get_subcommands();
  const CLI::App& app = given.empty() ? program : *given[0];
  std::string text = error.what();
  for (const std::string& word : app.remaining()) {
    const bool is_flag = word.size() > 2 && word.starts_with("--");
    if (!is_flag && !given.empty()) continue;
    std::vector<std::string> known;
    for (const CLI::App* subcommand : app.get_subcommands({})) known.push_back(subcommand->get_name());
    for (const CLI::Option* option : app.get_options()) {
      for (const std::string& name : option->get_lnames()) known.push_back("--" + name);
    }
    const std::string typed = word.substr(0, word.find('='));
    text = fmt::format("there is no {} '{}'{}", word.starts_with('-') ? "flag" : "subcommand", typed,
                       suggestion(typed, known));
    break;
  }
  return fmt::format("{}{} 'mloga {}--help'", text, text.ends_with('?') ? " See" : "; see",
                     given.empty() ? "" : app.get_name() + " ");
}

}  // namespace

std::uint64_t parse_unsigned(std::string_view text) {
  return parse_number<std::uint64_t>(text, "a whole number from 0 up", 0, UINT64_MAX);
}

int parse_integer(std::string_view text, int least, int most) {
  return parse_number(text, fmt::format("a whole number from {} to {}", least, most), least, most);
}

double parse_positive(std::string_view text) { return parse_number(text, "a positive number", 1e-300, 1e300); }

std::vector<std::string> split_at_commas(const std::string& text) { return CLI::detail::split(text, ','); }

Command::Command(CLI::App& program, const std::string& name, const std::string& summary, const std::string& example)
    : app_(program.add_subcommand(name, summary)) {
  app_->footer(example);
}

void Command::positional(const std::string& name, std::string& value, const std::string& help, bool required) {
  const auto refuse_empty = [](const std::string& text) { return text.empty() ? "the name is empty" : ""; };
  CLI::Option* option = app_->add_option(name, value, help)->type_name("");
  if (required) option->required()->check(refuse_empty);
}

void Command::positionals(const std::string& name, std::vector<std::string>& values, const std::string& help,
                          bool required) {
  app_->add_option(name, values, help)->type_name("")->required(required);
}

void Command::option(const std::string& names, const std::string& placeholder, const std::string& help, Setter set,
                     bool required) {
  const auto checked = [names, set = std::move(set)](const std::string& text) {
    try {
      set(text);
    } catch (const std::invalid_argument& error) {
      throw CLI::ValidationError(names, error.what());
    }
  };
  app_->add_option_function<std::string>(names, checked, help)
      ->type_name(placeholder)
      ->group(group_)
      ->required(required);
}

void Command::repeatable(const std::string& names, const std::string& placeholder, const std::string& help,
                         Setter add) {
  option(names, placeholder, help, std::move(add));
  app_->get_option(names)->trigger_on_parse();
}

void Command::path(const std::string& names, const std::string& placeholder, std::string& value,
                   const std::string& help, bool required) {
  const auto set = [&value](const std::string& text) {
    if (text.empty()) throw std::invalid_argument("the name is empty");
    value = text;
  };
  option(names, placeholder, help, set, required);
}

void Command::flag(const std::string& names, const std::string& help, std::function<void()> set) {
  app_->add_flag_callback(names, std::move(set), help)->group(group_);
}

void Command::flag(const std::string& names, bool& value, const std::string& help) {
  flag(names, help, [&value] { value = true; });
}

bool Command::has(const std::string& name) const { return app_->get_option_no_throw(name) != nullptr; }

void Command::exclusive(const std::string& one, const std::string& other) { app_->get_option(one)->excludes(other); }

void Command::on_run(std::function<void()> run) { app_->final_callback(std::move(run)); }

int run_program(int argc, const char* const* argv, const std::vector<Purpose>& purposes) {
  CLI::App program(
      "mloga renumbers a graph's nodes so that it compresses well.\n"
      "It lowers beta, the mean log2 of the distance between an arc's two ends, or the gaps within lists.\n"
      "'mloga help SUBCOMMAND' gives an example and the flags.",
      "mloga");
  program.formatter(std::make_shared<ExampleFirst>());
  program.get_formatter()->column_width(32);
  program.footer("mloga pack email-Enron.txt.gz -o enron.mlg");
  program.set_version_flag("--version", "mloga " MLOGA_VERSION);
  program.require_subcommand(0, 1);
  for (const Purpose& purpose : purposes) {
    for (const auto add : purpose.subcommands) {
      add(program);
      program.get_subcommands({}).back()->group(purpose.heading);
    }
  }
  std::vector<std::string> words(argv + std::min(argc, 1), argv + argc);
  const bool asks_for_help = !words.empty() && words[0] == "help";
  if (asks_for_help) {
    words.erase(words.begin());
    const auto is_named = [&](const CLI::App* app) { return app->get_name() == words[0]; };
    if (words.empty() || !std::as_const(program).get_subcommands(is_named).empty()) words.emplace_back("--help");
  }
  try {
    program.parse(std::vector(words.rbegin(), words.rend()));
    if (!program.get_subcommands().empty()) return 0;
    print_error(program.help());
  } catch (const CLI::Success& request) {
    std::ostringstream text;
    program.exit(request, text, text);
    print(text.str());
    return 0;
  } catch (const CLI::ParseError& error) {
    say(describe(error, program));
  }
  return exit_usage;
}

}  // namespace mloga::cli
