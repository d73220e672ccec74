#include <exadevs/cli/detail/interruption.hpp>

#include <atomic>
#include <chrono>
#include <csignal>
#include <cstdlib>
#include <mutex>

namespace exadevs::detail {
namespace {

using Clock = std::chrono::steady_clock;

const Clock::time_point process_start = Clock::now();
std::atomic<bool> was_signalled = false;

void listen_for(int signal) {
  struct sigaction action {};
  action.sa_handler = [](int /*signal*/) { was_signalled = true; };
  action.sa_flags = SA_RESTART;
  if (signal == SIGINT) {
    // A second Ctrl-C ends the process, and a shell's background job goes on ignoring the first.
    struct sigaction before {};
    sigaction(SIGINT, nullptr, &before);
    if (before.sa_handler == SIG_IGN) return;
    action.sa_flags |= static_cast<int>(SA_RESETHAND);
  }
  sigaction(signal, &action, nullptr);
}

}  // namespace

std::function<Interruption()> listen_for_interruption(double max_wall) {
  for (const int signal : {SIGUSR1, SIGTERM, SIGINT}) listen_for(signal);
  return [max_wall] {
    if (was_signalled) return Interruption::signal;
    const bool is_late =
        std::chrono::duration<double>(Clock::now() - process_start).count() >= max_wall;
    return is_late ? Interruption::max_wall : Interruption::none;
  };
}

Interruption poll_ctrl_c() {
  static std::once_flag is_listening;
  std::call_once(is_listening, [] {
    listen_for(SIGINT);
    // mpirun passes Ctrl-C on as SIGTERM, and kills the ranks that are left a second later.
    if (std::getenv("OMPI_COMM_WORLD_SIZE") != nullptr) listen_for(SIGTERM);
  });
  return was_signalled ? Interruption::signal : Interruption::none;
}

}  // namespace exadevs::detail
