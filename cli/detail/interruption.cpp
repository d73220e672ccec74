#include <exadevs/cli/detail/interruption.hpp>

#include <atomic>
#include <chrono>
#include <csignal>

namespace exadevs::detail {
namespace {

using Clock = std::chrono::steady_clock;

const Clock::time_point process_start = Clock::now();
std::atomic<bool> was_signalled = false;

}  // namespace

std::function<Interruption()> listen_for_interruption(double max_wall) {
  struct sigaction action {};
  action.sa_handler = [](int /*signal*/) { was_signalled = true; };
  action.sa_flags = SA_RESTART;
  for (const int signal : {SIGUSR1, SIGTERM}) sigaction(signal, &action, nullptr);
  // A second Ctrl-C ends the process, and a shell's background job goes on ignoring the first.
  struct sigaction before {};
  sigaction(SIGINT, nullptr, &before);
  action.sa_flags |= static_cast<int>(SA_RESETHAND);
  if (before.sa_handler != SIG_IGN) sigaction(SIGINT, &action, nullptr);
  return [max_wall] {
    if (was_signalled) return Interruption::signal;
    const bool is_late =
        std::chrono::duration<double>(Clock::now() - process_start).count() >= max_wall;
    return is_late ? Interruption::max_wall : Interruption::none;
  };
}

}  // namespace exadevs::detail
