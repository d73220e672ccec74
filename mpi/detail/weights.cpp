#include <exadevs/core/detail/path_finder.hpp>
#include <exadevs/mpi/detail/weights.hpp>
#include <exadevs/text/detail/csv.hpp>
#include <exadevs/text/detail/suggest.hpp>
#include <exadevs/text/detail/table.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

namespace exadevs::detail {
namespace {

bool is_transition_row(std::string event) {
  static const std::vector<std::string> events{"internal", "external", "confluent", "received",
                                               "sent"};
  for (char& c : event) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  const auto found = std::ranges::find(events, event);
  if (!event.empty() && found == events.end())
    throw InputError(fmt::format("unknown event '{}'.{}", event, text::suggestion(event, events)));
  return event.empty() || found < events.begin() + 3;
}

double read_weight(const std::string& cell) {
  const double weight = text::is_number(cell) ? Time::parse(cell).to_double() : -1;
  if (weight >= 0 && weight <= 1e18) return weight;
  throw InputError(fmt::format("'{}' is not a count from 0 to 1e18", cell));
}

}  // namespace

Weights::Weights(const FlatModel& model, const std::string& file, const std::string& encoding)
    : before_(model.size() + 1) {
  const text::Table table =
      text::read_table(file,
                       {{.name = "model", .synonyms = {"path", "component"}},
                        {.name = "count", .synonyms = {"weight"}, .recognises = text::is_number},
                        {.name = "event", .required = false},
                        {.name = "port", .required = false},
                        {.name = "from", .required = false}},
                       text::default_size_limit, encoding);
  table.require_format("profile", 1);
  PathFinder paths(model);
  table.for_each_row([&](const text::Row& row) {
    const std::string count = table.plain_number(row, 1);
    try {
      const double weight = read_weight(count);
      if (!is_transition_row(row.cells[2])) return;
      const Range atomics = paths.find(text::csv_text(row.cells[0]));
      for (AtomicId id = atomics.first; id != atomics.last; ++id) before_[id + 1] += weight;
    } catch (const std::runtime_error& error) {
      throw InputError(table.place(row), error.what());
    }
  });
  // The mean becomes about 1, and an idle model still counts for the memory that it takes.
  const double total = std::accumulate(before_.begin(), before_.end(), 0.0);
  if (total == 0) throw InputError({file}, "it counts no transition, so it gives no weights.");
  for (AtomicId id = 0; id < model.size(); ++id)
    before_[id + 1] = before_[id] + before_[id + 1] / total * model.size() + 0.01;
}

Index Weights::count_for(Range atomics, double fraction) const {
  const double wanted = before_[atomics.first] + fraction * of(atomics);
  const auto first = before_.begin() + atomics.first;
  auto end = std::lower_bound(first, before_.begin() + atomics.last, wanted);
  if (end != first && wanted - end[-1] < *end - wanted) --end;
  return static_cast<Index>(end - first);
}

}  // namespace exadevs::detail
