#include <exadevs/cli/detail/edit/server.hpp>
#include <exadevs/cli/detail/page/application.hpp>
#include <exadevs/cli/detail/sweep/system.hpp>
#include <exadevs/text/detail/printable.hpp>

#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <unistd.h>

#include <array>
#include <csignal>

namespace exadevs::detail {
namespace {

/// The program that BROWSER names, or else the desktop's; empty if there is none.
std::string find_browser() {
  const auto is_set = [](const char* name) {
    return std::getenv(name) != nullptr && *std::getenv(name) != '\0';
  };
  if (is_set("BROWSER") && sweep::is_installed(std::getenv("BROWSER")))
    return std::getenv("BROWSER");
  const bool has_screen = is_set("DISPLAY") || is_set("WAYLAND_DISPLAY");
  return has_screen && sweep::is_installed("xdg-open") ? "xdg-open" : "";
}

/// In a session of its own, so that Ctrl-C does not end the browser too.
void start_browser(std::string browser, std::string address) {
  posix_spawn_file_actions_t streams;
  posix_spawn_file_actions_init(&streams);
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
    posix_spawn_file_actions_addopen(&streams, stream, "/dev/null", O_RDWR, 0);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSID);
  const std::array<char*, 3> words{browser.data(), address.data(), nullptr};
  if (posix_spawnp(nullptr, words[0], &streams, &attributes, words.data(), environ) != 0)
    std::fprintf(stderr, "Cannot start %s.\n", words[0]);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&streams);
}

}  // namespace

std::string carry_out(const EditRequest& request, const Catalog& /*catalog*/, Job& job) {
  if (!request.task.empty()) return edit::perform_task(request, job);
  if (job.ranks() > 1) throw InputError("the editor is one process. Start it without a launcher.");
  page::require_bundle("editor", "edit");
  // A task must not take itself for a rank of the job that the editor was started in.
  for (const char* name : {"OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK"}) unsetenv(name);

  edit::Session session(request);
  sweep::catch_interrupts();
  edit::Server server(session);
  edit::http::Listener listener(
      request.port, [&](const edit::http::Request& asked) { return server.answer(asked); });
  const std::string site = fmt::format("http://127.0.0.1:{}", listener.port());
  std::fputs(fmt::format("Editing {0}; Ctrl-C ends the editor. Open the address below.\n"
                         "From another machine, first run there: ssh -N -L {1}:127.0.0.1:{1} {2}\n",
                         text::printable(request.model.name), listener.port(), sweep::host_name())
                 .c_str(),
             stderr);
  std::puts((site + server.entrance()).c_str());
  std::fflush(stdout);
  if (const std::string browser = find_browser(); !request.no_browser && !browser.empty())
    start_browser(browser, site + server.single_use_entrance());
  listener.serve(sweep::was_interrupted);
  return "";
}

}  // namespace exadevs::detail
