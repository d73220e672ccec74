#pragma once

#include <exadevs/cli/detail/summary.hpp>
#include <exadevs/cli/detail/sweep/folder.hpp>
#include <exadevs/cli/detail/sweep/slurm.hpp>

#include <optional>
#include <string>
#include <vector>

namespace exadevs::detail::sweep {

/// All from `failed` on are ends without a result.
enum class Status {
  ok,
  missing,
  queued,
  running,
  failed,
  killed,
  timeout,
  cancelled,
  stopped,
  lost
};

const char* status_name(Status status);

/// What has become of a run.
struct Row {
  Status status = Status::missing;
  std::string reason = {};
  std::string host = {};
  std::string job = {};
  /// Exactly if the status is ok.
  std::optional<Measures> measures = {};
  /// Whether the runs with this one's parameters gave the same; nothing if it has no such twin.
  std::optional<bool> agrees = {};

  bool is_in_queue() const { return status == Status::queued || status == Status::running; }
  bool has_failed() const { return status >= Status::failed; }
};

Row read_row(const Folder& folder, const Manifest& manifest, std::size_t index, const Queue& queue);

/// Notes an end that the run itself could not note, such as its time limit.
void note_ending(const Folder& folder, std::size_t index, Status status, const std::string& reason);
/// Before another attempt. A checkpoint stays.
void forget_attempt(const Folder& folder, std::size_t index);

struct Rows {
  /// One for each run of the manifest.
  std::vector<Row> rows;
  std::vector<std::string> disagreements;
  /// How many sets of parameters have results from several rank counts.
  std::size_t compared = 0;
};

Rows read_rows(const Folder& folder, const Manifest& manifest);

/// Such as "width=10, 4 ranks".
std::string describe(const Run& run);
}  // namespace exadevs::detail::sweep
