#pragma once

#include <exadevs/core/catalog.hpp>
#include <exadevs/gpss/gpss.hpp>
#include <exadevs/mpi/job.hpp>

#include <string>

namespace exadevs::detail {

/// The MODEL of a command line.
struct ModelSource {
  /// A name in the catalog, or a file, which its extension tells.
  std::string name;
  /// --encoding; empty means detect it.
  std::string encoding = {};
  gpss::Options gpss = {};

  /// A model file or a GPSS program.
  bool is_file() const;
  bool is_program() const;
};

/// Collective, as a file may be missing on one node. Throws InputError, with a suggestion.
ModelEntry load_model(const ModelSource& source, const Catalog& catalog, Job& job);

/// In lower case, with its dot.
std::string extension_of(const std::string& path);

}  // namespace exadevs::detail
