#include <exadevs/cli/detail/gpss_program.hpp>
#include <exadevs/cli/detail/input_file.hpp>
#include <exadevs/mpi/detail/transport.hpp>
#include <exadevs/text/detail/read.hpp>

#include <fmt/core.h>
#include <unistd.h>

#include <cstdio>
#include <filesystem>

namespace exadevs::detail {
namespace {

gpss::Loaded load_with_findings(const ModelSource& source) {
  gpss::Options options = source.gpss;
  options.encoding = source.encoding;
  return gpss::load(source.name, options);
}

/// Collective.
std::string read_standard_input(const RunRequest& request, Job& job) {
  std::string contents;
  job.together([&] {
    if (request.input == "-") throw InputError("--input - takes standard input from the program");
    if (job.rank() != 0) return;
    if (isatty(STDIN_FILENO) != 0)
      std::fputs("The program reads values. Type them all, one GETLIST a line, then Ctrl-D.\n",
                 stderr);
    contents = text::read_text(input_path("-"), text::default_size_limit, request.model.encoding);
  });
  return job.transport().broadcast(std::move(contents));
}

void refuse_shared_files(const RunRequest& request, const gpss::Loaded& loaded) {
  std::error_code ignored;
  const auto real = [&](const std::string& path) {
    return std::filesystem::weakly_canonical(std::filesystem::absolute(path, ignored), ignored);
  };
  for (const auto* used : {&loaded.files_read, &loaded.files_written}) {
    const std::string input = used == &loaded.files_written ? request.input : "";
    for (const std::string& path : *used) {
      for (const std::string& other : {request.output, request.trace, input}) {
        if (!other.empty() && real(other) == real(path))
          throw InputError(fmt::format("the program uses '{}', which an option names too", path));
      }
    }
  }
}

}  // namespace

gpss::Loaded load_program(const ModelSource& source) {
  gpss::Loaded loaded = load_with_findings(source);
  gpss::refuse_errors(loaded.findings);
  return loaded;
}

ModelEntry load_program_to_run(const RunRequest& request, Job& job) {
  ModelSource source = request.model;
  bool reads_input = false;
  source.gpss.standard_input = [&] {
    reads_input = true;
    return "";
  };
  gpss::Loaded loaded;
  job.together([&] {
    loaded = load_program(source);
    if (!loaded.why_endless.empty() && request.until.value_or(Time::infinity()).is_infinite())
      throw InputError({source.name}, loaded.why_endless);
    refuse_shared_files(request, loaded);
  });
  // Their summary has only numbers, and so not the dialect.
  if (request.replications && job.rank() == 0)
    std::fprintf(stderr, "%s: %s\n", source.name.c_str(), loaded.entry.summary.c_str());
  if (request.replications && !loaded.files_written.empty())
    loaded.findings.push_back({false, {source.name}, "replications write no files."});
  for (const gpss::Finding& found :
       job.rank() == 0 ? loaded.findings : std::vector<gpss::Finding>())
    std::fprintf(stderr, "%s\n", InputError(found.place, "warning: " + found.message).what());

  if (!reads_input) return loaded.entry;
  source.gpss.standard_input = [input = read_standard_input(request, job)] { return input; };
  job.together([&] { loaded = load_program(source); });
  return loaded.entry;
}

std::vector<ddml::Diagnostic> check_program(const ModelSource& source,
                                            const std::vector<std::string>& assignments) {
  using Severity = ddml::Diagnostic::Severity;
  const gpss::Loaded loaded = load_with_findings(source);
  std::vector<ddml::Diagnostic> all;
  for (const gpss::Finding& found : loaded.findings)
    all.push_back(
        {found.is_error ? Severity::error : Severity::warning, found.place, found.message});
  if (!loaded.why_endless.empty())
    all.push_back({Severity::warning, {source.name}, loaded.why_endless});
  if (loaded.entry.build) loaded.entry.build(Arguments(loaded.entry.parameters, assignments));
  return all;
}

}  // namespace exadevs::detail
