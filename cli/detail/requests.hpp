#pragma once

#include <exadevs/cli/detail/model_source.hpp>
#include <exadevs/cli/detail/sweep/request.hpp>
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
  RunOptions options;
  std::string input;
  std::string output;
  std::string trace;
  std::vector<std::string> trace_filters;
  double max_wall = std::numeric_limits<double>::infinity();
  bool json = false;
  bool quiet = false;
};

struct ListRequest {
  ModelSource model;
};

struct CheckRequest {
  ModelSource model;
  std::vector<std::string> assignments;
  bool json = false;
};

/// Help, or the version.
struct TextRequest {
  std::string text;
};

using Request =
    std::variant<RunRequest, ListRequest, CheckRequest, SweepRequest, ReportRequest, TextRequest>;

/// A verdict of bad input that comes with results for standard output.
struct Rejection : InputError {
  Rejection(const std::string& verdict, std::string printed)
      : InputError(verdict), results(std::move(printed)) {}

  std::string results;
};

/// A run stopped early, with a checkpoint; it comes with its summary for standard output.
struct Suspension : std::runtime_error {
  Suspension(const std::string& advice, std::string printed)
      : std::runtime_error(advice), results(std::move(printed)) {}

  std::string results;
};

/// A failure that comes with results for standard output.
struct Failure : std::runtime_error {
  Failure(const std::string& verdict, std::string printed)
      : std::runtime_error(verdict), results(std::move(printed)) {}

  std::string results;
};

/// Throws InputError for bad usage.
Request parse_command_line(const std::string& program, std::vector<std::string> words,
                           const Catalog& catalog);

/// Collective. These return what rank 0 is to print on standard output.
std::string carry_out(const RunRequest& request, const Catalog& catalog, Job& job);
std::string carry_out(const ListRequest& request, const Catalog& catalog, Job& job);
std::string carry_out(const CheckRequest& request, const Catalog& catalog, Job& job);
std::string carry_out(const SweepRequest& request, const Catalog& catalog, Job& job);
std::string carry_out(const ReportRequest& request, const Catalog& catalog, Job& job);

}  // namespace exadevs::detail
