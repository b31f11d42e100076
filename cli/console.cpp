#include "cli/console.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <cmath>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <ctime>

#include "model/errors.hpp"

namespace pbftsim::cli {
namespace {

volatile std::sig_atomic_t interrupted = 0;
std::atomic<const char*> parting_words = "interrupted";
timer_t last_resort{};

constexpr std::string_view kWipeLine = "\r\x1B[K";

void to_stderr(std::string_view text) { std::fwrite(text.data(), 1, text.size(), stderr); }

std::string time_left(double seconds) {
  if (seconds < 90) return fmt::format(", {:.0f} s left", std::ceil(seconds));
  if (seconds < 5400) return fmt::format(", {:.0f} min left", seconds / 60);
  return fmt::format(", {:.1f} h left", seconds / 3600);
}

}  // namespace

void catch_signals() {
  std::signal(SIGALRM, [](int /*signal*/) {
    say_parting_words();
    _exit(130);
  });
  timer_create(CLOCK_MONOTONIC, nullptr, &last_resort);
  struct sigaction action {};  // Without SA_RESTART, so that a read from the keyboard gives up too.
  action.sa_handler = [](int /*signal*/) {
    constexpr itimerspec kPatience{{}, {0, 600'000'000}};
    if (interrupted == 0) timer_settime(last_resort, 0, &kPatience, nullptr);
    interrupted = 1;
  };
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  std::signal(SIGCHLD, SIG_DFL);  // If it were inherited as ignored, a worker's status would be lost.
}

void throw_if_interrupted() {
  if (interrupted != 0) throw Interrupted{};
}

void set_parting_words(const char* words) { parting_words = words; }

void say_parting_words() {  // Only with calls that a signal handler may make.
  for (const char* part : {"pbftsim: ", parting_words.load(), "\n"}) {
    if (write(STDERR_FILENO, part, std::strlen(part)) < 0) return;
  }
}

bool has_colour(int descriptor) {
  const char* no_colour = std::getenv("NO_COLOR");
  return isatty(descriptor) == 1 && (no_colour == nullptr || *no_colour == '\0');
}

void print(std::string_view text) {
  const bool written = std::fwrite(text.data(), 1, text.size(), stdout) == text.size() && std::fflush(stdout) == 0;
  if (!written && errno != EPIPE) throw RunError(fmt::format("cannot write the results: {}", std::strerror(errno)));
}

void complain(std::string_view level, std::string_view message) {
  const std::string label = has_colour(STDERR_FILENO) ? fmt::format("\x1B[1m{}\x1B[0m", level) : std::string(level);
  to_stderr(fmt::format("{}: {}\n", label, message));
}

void announce_report(const std::filesystem::path& folder, const std::vector<std::string>& warnings, bool quiet) {
  for (const std::string& warning : warnings) complain("warning", warning);
  if (!quiet) complain("report", (folder / "report.html").string());
}

ProgressBar::ProgressBar(bool quiet) : quiet_(quiet), terminal_(isatty(STDERR_FILENO) == 1) {}

ProgressBar::~ProgressBar() {
  if (drawn_) to_stderr(kWipeLine);
}

void ProgressBar::update(std::string_view stage, double done) {
  using namespace std::chrono_literals;
  throw_if_interrupted();
  if (quiet_) return;
  const auto now = Clock::now();
  if (stage != stage_ || done < done_ - 0.25) {
    stage_ = stage;
    stage_start_ = now;
  }
  done_ = done;
  if (now - last_shown_ < (terminal_ ? 200ms : 10s)) return;
  last_shown_ = now;

  const double elapsed = std::chrono::duration<double>(now - stage_start_).count();
  const std::string left = done > 0 && elapsed > 0.3 ? time_left(elapsed * (1 - done) / done) : "";
  if (!terminal_) return to_stderr(fmt::format("{}: {:.0f}%{}\n", stage, 100 * done, left));
  constexpr int kWidth = 24;
  const std::string bar(static_cast<std::size_t>(done * kWidth), '#');
  to_stderr(fmt::format("{}{} [{:.<{}}] {:3.0f}%{}", kWipeLine, stage, bar, kWidth, 100 * done, left));
  drawn_ = true;
}

}  // namespace pbftsim::cli
