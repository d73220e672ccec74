#pragma once

#include <exadevs/core/catalog.hpp>
#include <exadevs/mpi/job.hpp>

#include <string>
#include <vector>

// --load. Libraries stay loaded until the process ends.
namespace exadevs::detail::load {

struct Library {
  /// Absolute.
  std::string path;
  std::uint64_t hash;
};

/// Removes each --load from a command line, and returns the paths. They are needed before the rest
/// can be parsed.
std::vector<std::string> take_paths(std::vector<std::string>& words);

/// Collective. The catalog with the libraries' models added. Throws InputError.
Catalog with_libraries(Catalog catalog, const std::vector<std::string>& paths, Job& job);

const std::vector<Library>& libraries();
/// The options with which another process loads the same, from any folder.
std::vector<std::string> options();

}  // namespace exadevs::detail::load
