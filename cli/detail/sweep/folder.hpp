#pragma once

#include <exadevs/cli/detail/sweep/grid.hpp>

#include <optional>
#include <string>
#include <utility>
#include <vector>

// The folder of a sweep is a stored format; docs/clusters.md describes it.
namespace exadevs::detail::sweep {

/// A command line that added to the folder.
struct Invocation {
  std::string command;
  std::string host;
  std::string date;
  std::string version;
  /// A hash of the executable and the libraries that it loaded.
  std::string build;
};

struct Manifest {
  /// Tells this folder's jobs from others in the queue.
  std::string id;
  std::string model;
  /// All that decides a run's results, apart from its parameters. It never changes.
  Values settings;
  std::vector<std::string> weak;
  /// The parameters that any invocation named, and their values where a run does not set them.
  std::vector<std::string> names;
  Values defaults;
  std::vector<Invocation> invocations;
  std::size_t scripts = 0;
  /// Only ever appended to, as a run's position names its folder.
  std::vector<Run> runs;

  Values complete(Values values) const;
};

struct Folder {
  std::string path;

  std::string manifest() const { return path + "/sweep.json"; }
  std::string jobs() const { return path + "/jobs"; }
  std::string run(std::size_t index) const { return path + "/runs/" + std::to_string(index + 1); }
};

/// Nothing if there is none. Throws InputError for one that is damaged or of another version.
std::optional<Manifest> read_manifest(const Folder& folder);
void write_manifest(const Folder& folder, const Manifest& manifest);

/// What a sweep takes from the summary of a run.
struct Measures {
  double run_seconds = 0;
  double transitions = 0;
  double largest_rss_bytes = 0;
  double total_rss_bytes = 0;
  bool resumed = false;
  /// Columns of results.csv with their text.
  std::vector<std::pair<std::string, std::string>> cells;
  /// What must not depend on the ranks.
  Values invariants;
};

/// Nothing unless the file holds a whole summary.
std::optional<Measures> read_summary(const std::string& path);

/// 16 hexadecimal digits.
std::string fingerprint(const std::string& bytes);

}  // namespace exadevs::detail::sweep
