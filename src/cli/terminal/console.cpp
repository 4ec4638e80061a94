#include "cli/terminal/console.hpp"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <cstdio>
#include <ctime>
#include <mutex>
#include <utility>

#include "mloga/io.hpp"

namespace mloga::cli {
namespace {

void write_over_status(std::string_view text, bool is_status) {
  static std::mutex mutex;
  static bool shows_status = false;
  const std::lock_guard lock(mutex);
  if (std::exchange(shows_status, is_status)) std::fputs("\r\x1b[K", stderr);
  if (!text.empty()) std::fwrite(text.data(), 1, text.size(), stderr);
}

/// When the first signal came, in milliseconds; -1 before it. A signal handler can reach nothing but a global.
std::atomic<std::int64_t> interrupted_at{-1};
std::atomic<int> first_signal{0};

void on_interrupt(int signal) {
  timespec time{};
  clock_gettime(CLOCK_MONOTONIC, &time);
  const std::int64_t now = time.tv_sec * 1000 + time.tv_nsec / 1'000'000;
  int none = 0;
  first_signal.compare_exchange_strong(none, signal);
  // A wrapper such as timeout passes one signal on twice, and a closing terminal hangs up again: neither is insisting.
  std::int64_t first = -1;
  if (interrupted_at.compare_exchange_strong(first, now) || now - first < 1000 || signal == SIGHUP) return;
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

}  // namespace

void print(std::string_view text) {
  Outputs outputs;
  outputs.write("-", text);
  outputs.commit();
}

void print_error(std::string_view text) { write_over_status(text, false); }

void show_status(std::string_view text) {
  winsize window{};
  const bool has_width = ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0;
  write_over_status(text.substr(0, has_width ? window.ws_col - 1U : 79U), !text.empty());
}

void say(std::string_view message) { print_error(fmt::format("mloga: {}\n", message)); }

bool is_terminal(Stream stream) { return isatty(static_cast<int>(stream)) != 0; }

std::string grouped(std::uint64_t number) {
  std::string text = std::to_string(number);
  for (std::size_t end = text.size(); end > 3; end -= 3) text.insert(end - 3, ",");
  return text;
}

void catch_interrupts() {
  // One that the parent ignores, as nohup and a shell's background jobs do, stays ignored.
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    struct sigaction inherited {};
    if (sigaction(signal, nullptr, &inherited) == 0 && inherited.sa_handler != SIG_IGN)
      std::signal(signal, on_interrupt);
  }
}

int interrupting_signal() { return first_signal; }

bool interrupted() { return interrupted_at >= 0; }

}  // namespace mloga::cli
