#include <exadevs/cli/detail/requests.hpp>
#include <exadevs/cli/main.hpp>
#include <exadevs/text/error.hpp>

#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <system_error>

namespace exadevs {
namespace {

constexpr int run_failed = 1;
constexpr int bad_input = 2;
constexpr int suspended = 75;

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
  int status = 0;
  try {
    job.emplace();
    const detail::Request request =
        detail::parse_command_line(program, {argv + std::min(argc, 1), argv + argc}, catalog);
    const std::string results =
        std::visit([&](const auto& asked) { return carry_out(asked, catalog, *job); }, request);
    if (job->rank() == 0) print_results(results);
  } catch (const detail::Suspension& suspension) {
    if (job->rank() == 0) {
      std::fputs(suspension.results.c_str(), stdout);
      std::fflush(stdout);
      std::fprintf(stderr, "%s: %s\n", program.c_str(), suspension.what());
    }
    status = suspended;
  } catch (const std::exception& error) {
    const auto* rejection = dynamic_cast<const detail::Rejection*>(&error);
    if (rejection != nullptr && job->rank() == 0) std::fputs(rejection->results.c_str(), stdout);
    if (const auto* failure = dynamic_cast<const detail::Failure*>(&error))
      std::fputs(failure->results.c_str(), stdout);
    // Every rank has the same error, so one says it.
    if (!job || job->rank() == 0) std::fprintf(stderr, "%s: %s\n", program.c_str(), error.what());
    status = dynamic_cast<const InputError*>(&error) != nullptr ? bad_input : run_failed;
  }
  if (job) job->finish();
  return status;
}

}  // namespace exadevs
