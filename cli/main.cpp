#include <exadevs/cli/detail/library.hpp>
#include <exadevs/cli/detail/load/libraries.hpp>
#include <exadevs/cli/detail/requests.hpp>
#include <exadevs/cli/main.hpp>
#include <exadevs/mpi/detail/transport.hpp>
#include <exadevs/text/error.hpp>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <filesystem>
#include <system_error>

namespace exadevs {
namespace {

using detail::ExitStatus;

std::string carry_out(const detail::TextRequest& request, const Catalog& /*catalog*/,
                      Job& /*job*/) {
  return request.text;
}

void print_results(const std::string& text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw std::system_error(errno, std::generic_category(), "cannot write to standard output");
  }
}

}  // namespace

int main(int argc, const char* const* argv, const Catalog& catalog) {
  const std::string program =
      argc > 0 ? std::filesystem::path(argv[0]).filename().string() : "exadevs";
  std::optional<Job> job;
  ExitStatus status = ExitStatus::done;
  try {
    job.emplace();
    std::vector<std::string> words(argv + std::min(argc, 1), argv + argc);
    const Catalog models =
        detail::load::with_libraries(catalog, detail::load::take_paths(words), *job);
    detail::offer_to_files(models);
    const detail::Request request = detail::parse_command_line(program, words, models);
    const std::string results =
        std::visit([&](const auto& asked) { return carry_out(asked, models, *job); }, request);
    if (job->rank() == 0) print_results(results);
  } catch (const std::exception& error) {
    const auto* verdict = dynamic_cast<const detail::Verdict*>(&error);
    // Every rank has the same error, so one says it.
    if (!job || job->rank() == 0) {
      if (verdict != nullptr) std::fputs(verdict->results.c_str(), stdout);
      std::fflush(stdout);
      std::fprintf(stderr, "%s: %s\n", program.c_str(), error.what());
    }
    const bool is_bad_input = dynamic_cast<const InputError*>(&error) != nullptr;
    status = verdict != nullptr ? verdict->status
             : is_bad_input     ? ExitStatus::bad_input
                                : ExitStatus::failed;
  }
  // The spawner carries on without a group that could not start, unless the launcher ends all.
  if (job && job->transport().was_spawned()) status = ExitStatus::done;
  if (job) job->finish();
  // A shell leaves its loop or script only if Ctrl-C has killed the program.
  if (status == ExitStatus::interrupted) std::raise(SIGINT);
  return static_cast<int>(status);
}

}  // namespace exadevs
