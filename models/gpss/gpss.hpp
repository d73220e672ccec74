#pragma once

#include <exadevs/core/catalog.hpp>
#include <exadevs/core/results.hpp>
#include <exadevs/text/error.hpp>

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

// Programs in GPSS, as DEVS models. docs/gpss.md describes the language and the results.
namespace exadevs::gpss {

struct Options {
  /// "h", "world" or "v"; empty means detect it.
  std::string dialect = {};
  /// Of the program and the files that it reads; empty means detect it.
  std::string encoding = {};
  /// "atomic", which is also what empty means, or "blocks".
  std::string translation = {};
  /// The termination count of the last START, or of a program that has none.
  std::optional<std::int64_t> start = {};
  /// Where its files may be, besides its own folder.
  std::vector<std::string> folders = {};
  /// Asked once, as the program is loaded, if it reads from the terminal.
  std::function<std::string()> standard_input = {};
};

struct Finding {
  bool is_error = true;
  text::Place place;
  std::string message;
};

/// Throws an InputError that lists the errors, if there are any.
void refuse_errors(const std::vector<Finding>& findings);

struct Loaded {
  /// Its parameters are the program's named constants. It has no `build` if there are errors.
  ModelEntry entry;
  /// In order of position.
  std::vector<Finding> findings;
  /// Why the program would run for ever without a limit on the time; otherwise empty.
  std::string why_endless;
  /// Those that it includes are among the files read.
  std::vector<std::string> files_read;
  std::vector<std::string> files_written;
};

/// Throws InputError if the file is unreadable or an option is wrong.
Loaded load(const std::string& path, const Options& options = {});
/// The same for a program that is not on disk. The files that it names still are.
Loaded load_bytes(const std::string& bytes, const std::string& path, const Options& options = {});

/// Whether these are a program's results, whose names have parts between dots.
bool is_report(const std::vector<Result>& results);
/// What the program printed, and its standard reports.
std::string report_text(const std::vector<Result>& results);
/// Writes the files that the program filled, and leaves their sizes in the place of their texts.
void write_files(std::vector<Result>& results);

}  // namespace exadevs::gpss
