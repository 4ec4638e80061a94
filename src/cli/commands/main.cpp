// Turns whatever a subcommand throws into one message and an exit status.
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <exception>

#include "cli/commands/subcommands.hpp"
#include "cli/terminal/console.hpp"
#include "cli/terminal/memory.hpp"
#include "mloga/error.hpp"

namespace mloga::cli {
namespace {

/// As the shell reports a program that a signal has ended.
int exit_for(int signal) { return 128 + signal; }

int report_current_exception() {
  try {
    throw;
  } catch (const Cancelled&) {
    say("interrupted before a first order was ready; nothing was written");
    return exit_for(interrupting_signal());
  } catch (const SystemError& error) {
    if (error.code() == EPIPE) return exit_for(SIGPIPE);
    say(error.what());
  } catch (const std::bad_alloc& error) {
    // In pieces, since there may be no memory to join them in.
    const std::string_view cause = error.what();
    print_error("mloga: ");
    print_error(cause.starts_with("out of memory") ? cause : "out of memory");
    print_error("; nothing was written\n");
  } catch (const std::invalid_argument& error) {
    say(error.what());
    return exit_usage;
  } catch (const std::exception& error) {
    say(error.what());
  }
  return exit_failure;
}

/// A scheduler's thread that cannot start another, for lack of memory, has no caller to throw to.
[[noreturn]] void on_terminate() {
  if (!std::current_exception()) std::abort();
  std::_Exit(report_current_exception());
}

}  // namespace
}  // namespace mloga::cli

int main(int argc, char** argv) {
  using namespace mloga::cli;
  // A closed pipe and a file size limit should be failed writes, so that other outputs are dealt with.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  limit_heap_arenas();
  std::set_terminate(on_terminate);
  try {
    return run_program(argc, argv,
                       {{"To store or send a graph", {add_pack, add_unpack}},
                        {"To use WebGraph", {add_compress, add_decompress, add_neighbours}},
                        {"To renumber a graph", {add_order, add_apply, add_convert}},
                        {"To judge an order", {add_score, add_compare, add_plot}},
                        {"To benchmark", {add_generate, add_scale}}});
  } catch (...) {
    return report_current_exception();
  }
}
