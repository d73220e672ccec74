#include <exadevs/cli/detail/progress_line.hpp>
#include <exadevs/cli/detail/summary.hpp>

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <filesystem>

namespace exadevs::detail {
namespace {

constexpr double first_bar = 1;
constexpr double bar_interval = 0.2;
constexpr double first_line = 5;
constexpr double longest_line_interval = 600;
constexpr std::size_t bar_width = 16;

std::string duration_text(double seconds) {
  if (seconds < 120) return fmt::format("{:.0f} s", seconds);
  if (seconds < 7200) return fmt::format("{:.0f} min", seconds / 60);
  return fmt::format("{:.3g} h", seconds / 3600);
}

}  // namespace

ProgressLine::ProgressLine(std::FILE* stream, bool is_terminal, const Time& until)
    : stream_(stream),
      is_terminal_(is_terminal),
      until_(until.to_double()),
      next_due_(is_terminal ? first_bar : first_line) {}

ProgressLine::~ProgressLine() {
  if (has_drawn_) std::fputs("\r\033[K", stream_);
}

void ProgressLine::update(const Progress& progress, double seconds) {
  if (seconds >= next_due_) update(seconds, [&] { return describe(progress, seconds); });
}

void ProgressLine::update(double seconds, const std::function<std::string()>& describe) {
  if (seconds < next_due_) return;
  const std::string text = describe();
  if (is_terminal_) {
    std::fprintf(stream_, "\r%s\033[K", text.c_str());
    has_drawn_ = true;
    next_due_ = seconds + bar_interval;
  } else {
    std::fprintf(stream_, "after %s: %s\n", duration_text(seconds).c_str(), text.c_str());
    next_due_ = seconds + std::min(seconds, longest_line_interval);
  }
  std::fflush(stream_);
}

std::string ProgressLine::describe(const Progress& progress, double seconds) const {
  std::string text = fmt::format("time {:.6g}", progress.time);
  if (progress.step > 9) text += fmt::format(", step {}", progress.step);
  text += fmt::format(", {} transitions", brief_count(static_cast<double>(progress.transitions)));
  if (std::isinf(until_)) return text + ", with no --until";
  const double fraction = progress.time / until_;
  if (!(fraction > 0)) return text;

  const auto filled = std::min(bar_width, static_cast<std::size_t>(fraction * bar_width));
  const std::string bar =
      is_terminal_ ? fmt::format("[{:{}}] ", std::string(filled, '#'), bar_width) : "";
  return fmt::format("{}{:.0f}%, {}, {} left", bar, std::floor(100 * fraction), text,
                     duration_text(seconds * (1 - fraction) / fraction));
}

bool errors_reach_terminal() {
  if (isatty(STDERR_FILENO) != 0) return true;
  if (std::getenv("OMPI_COMM_WORLD_SIZE") == nullptr) return false;
  // mpirun gives its ranks a pipe, and copies from it to its own standard error.
  std::error_code unreadable;
  const std::string target =
      std::filesystem::read_symlink(fmt::format("/proc/{}/fd/2", getppid()), unreadable);
  return target.starts_with("/dev/pts/") || target.starts_with("/dev/tty");
}

}  // namespace exadevs::detail
