#include <exadevs/core/detail/path_finder.hpp>
#include <exadevs/mpi/detail/partition.hpp>
#include <exadevs/text/detail/table.hpp>

#include <fmt/core.h>

#include <map>

namespace exadevs::detail {
namespace {

Index read_rank(const std::string& cell, Index ranks) {
  const std::optional<std::int64_t> rank =
      text::is_number(cell) ? Time::parse(cell).to_integer() : std::nullopt;
  if (!rank || *rank < 0 || *rank >= ranks) {
    throw InputError(
        fmt::format("'{}' is not a rank of this run, which has ranks 0 to {}", cell, ranks - 1));
  }
  return static_cast<Index>(*rank);
}

/// Each key starts a run of ids, which lasts until the next key.
void assign(std::map<AtomicId, Index>& runs, Range atomics, Index rank) {
  if (atomics.empty()) return;
  const Index following = std::prev(runs.upper_bound(atomics.last))->second;
  runs.erase(runs.lower_bound(atomics.first), runs.upper_bound(atomics.last));
  runs[atomics.first] = rank;
  runs[atomics.last] = following;
}

}  // namespace

Pieces partition_from_file(const FlatModel& model, Index ranks, const std::string& file,
                           const std::string& encoding) {
  const text::Table table = text::read_table(file,
                                             {{.name = "model", .synonyms = {"path", "component"}},
                                              {.name = "rank", .recognises = text::is_number}},
                                             text::default_size_limit, encoding);
  table.require_format("partition", 1);
  PathFinder paths(model);
  std::map<AtomicId, Index> runs{{0, none}, {model.size(), none}};
  table.for_each_row([&](const text::Row& row) {
    const std::string rank = table.plain_number(row, 1);
    try {
      assign(runs, row.cells[0] == "*" ? Range{0, model.size()} : paths.find(row.cells[0]),
             read_rank(rank, ranks));
    } catch (const std::runtime_error& error) {
      throw InputError(table.place(row), error.what());
    }
  });

  Pieces pieces;
  for (auto run = runs.begin(); run->first != model.size(); ++run) {
    if (run->second == none) {
      throw InputError(
          {file},
          fmt::format(
              "no line gives a rank to {}; a first line '*,0' would cover whatever is not named",
              FlatModel::describe(model.path(run->first))));
    }
    pieces.push_back({std::next(run)->first - run->first, run->second});
  }
  return pieces;
}

}  // namespace exadevs::detail
