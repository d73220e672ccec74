#pragma once

#include <exadevs/cli/detail/draw/request.hpp>
#include <exadevs/cli/detail/explore/request.hpp>
#include <exadevs/cli/detail/export/request.hpp>
#include <exadevs/cli/detail/model_source.hpp>
#include <exadevs/cli/detail/sweep/request.hpp>
#include <exadevs/cli/detail/tracers/request.hpp>
#include <exadevs/core/catalog.hpp>
#include <exadevs/mpi/run.hpp>
#include <exadevs/text/error.hpp>

#include <optional>
#include <string>
#include <variant>
#include <vector>

// What a command line asks for, apart from how it is spelled.
namespace exadevs::detail {

struct RunRequest {
  ModelSource model;
  std::vector<std::string> assignments;
  /// Without it, the model's own limit holds.
  std::optional<Time> until;
  TimeKind time = TimeKind::exact;
  RunOptions options;
  std::string input;
  std::string output;
  std::string trace;
  std::vector<std::string> trace_filters;
  TracerRequest tracers;
  std::optional<std::uint64_t> replications;
  double max_wall = std::numeric_limits<double>::infinity();
  bool realtime = false;
  bool json = false;
  bool quiet = false;
  /// Otherwise what blocks write is dropped.
  bool blocks_write = true;
};

struct ListRequest {
  ModelSource model;
};

struct CheckRequest {
  ModelSource model;
  std::vector<std::string> assignments;
  bool json = false;
};

struct EditRequest {
  ModelSource model;
  std::uint16_t port = 0;
  bool no_browser = false;
  /// --allow-files
  std::vector<std::string> folders;
  /// How the editor starts the program for a check or a run: the folder that describes it.
  std::string task;
};

struct NewRequest {
  std::string folder;
};

/// Help, or the version.
struct TextRequest {
  std::string text;
};

using Request =
    std::variant<RunRequest, ExploreRequest, ListRequest, CheckRequest, SweepRequest, ReportRequest,
                 EditRequest, DrawRequest, ExportRequest, NewRequest, TextRequest>;

enum class ExitStatus { done = 0, failed = 1, bad_input = 2, suspended = 75, interrupted = 130 };

/// A command did not simply succeed, yet has results for standard output.
struct Verdict : std::runtime_error {
  Verdict(ExitStatus exit_status, const std::string& message, std::string printed)
      : std::runtime_error(message), status(exit_status), results(std::move(printed)) {}

  ExitStatus status;
  std::string results;
};

/// Throws InputError for bad usage.
Request parse_command_line(const std::string& program, std::vector<std::string> words,
                           const Catalog& catalog);

/// Collective. These return what rank 0 is to print on standard output.
std::string carry_out(const RunRequest& request, const Catalog& catalog, Job& job);
std::string carry_out(ExploreRequest request, const Catalog& catalog, Job& job);
std::string carry_out(const ListRequest& request, const Catalog& catalog, Job& job);
std::string carry_out(const CheckRequest& request, const Catalog& catalog, Job& job);
std::string carry_out(const EditRequest& request, const Catalog& catalog, Job& job);
std::string carry_out(const DrawRequest& request, const Catalog& catalog, Job& job);
std::string carry_out(const ExportRequest& request, const Catalog& catalog, Job& job);
std::string carry_out(const NewRequest& request, const Catalog& catalog, Job& job);
std::string carry_out(const SweepRequest& request, const Catalog& catalog, Job& job);
std::string carry_out(const ReportRequest& request, const Catalog& catalog, Job& job);

}  // namespace exadevs::detail
