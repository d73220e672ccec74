#include <exadevs/cli/detail/sweep/grid.hpp>
#include <exadevs/text/detail/printable.hpp>
#include <exadevs/text/detail/suggest.hpp>
#include <exadevs/text/error.hpp>
#include <exadevs/time/time.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <set>

namespace exadevs::detail::sweep {
namespace {

using Fields = std::vector<std::string>;

/// Splits at commas and, if `in_fields`, each item at colons. A backslash makes either, or another
/// backslash, plain text.
std::vector<Fields> split_list(std::string_view list, bool in_fields) {
  std::vector<Fields> items{{""}};
  for (std::size_t at = 0; at < list.size(); ++at) {
    if (list[at] == '\\' && list.find_first_of("\\,:", at + 1) == at + 1) {
      items.back().back() += list[++at];
    } else if (list[at] == ',') {
      items.push_back({""});
    } else if (list[at] == ':' && in_fields) {
      items.back().emplace_back();
    } else {
      items.back().back() += list[at];
    }
  }
  return items;
}

void require_room(std::size_t count, std::size_t factor) {
  if (count > max_runs / factor)
    throw InputError(fmt::format("the grid has more than {} runs, which is the limit", max_runs));
}

std::vector<unsigned> read_ranks(const std::string& list) {
  constexpr unsigned most = 10'000'000;
  std::set<unsigned> counts;
  for (const Fields& item : split_list(list, false)) {
    const std::string& text = item.front();
    unsigned count = 0;
    const char* const end = text.data() + text.size();
    if (std::from_chars(text.data(), end, count).ptr != end || count == 0 || count > most)
      throw InputError(fmt::format("--ranks: '{}' is not a whole number from 1 to {}", text, most));
    if (!counts.insert(count).second)
      throw InputError(fmt::format("--ranks: {} is given twice", count));
  }
  return {counts.begin(), counts.end()};
}

/// Every point with every value of NAME=V1,V2 or of A:B=A1:B1,A2:B2.
std::vector<Values> multiply(const std::vector<Values>& points, const std::string& assignment,
                             std::vector<std::string>& known) {
  const auto refusal = [&](const std::string& cause) {
    return InputError(fmt::format("{}: {}", text::printable(assignment), cause));
  };
  const std::size_t equals = assignment.find('=');
  const std::vector<Fields> heads = split_list(assignment.substr(0, equals), true);
  if (equals == std::string::npos || heads.size() > 1) throw refusal("expected NAME=V1,V2...");
  if (text::printable(assignment) != assignment)
    throw refusal("a value must be UTF-8, with no control character but tabs and line ends");
  const Fields& names = heads.front();
  for (const std::string& name : names) {
    if (std::ranges::count(known, name) != 0)
      throw InputError(fmt::format("the parameter '{}' is given twice", name));
    known.push_back(name);
  }
  const std::vector<Fields> items = split_list(assignment.substr(equals + 1), names.size() > 1);
  if (std::set(items.begin(), items.end()).size() < items.size())
    throw refusal("a value is given twice");
  require_room(points.size(), items.size());
  std::vector<Values> product;
  for (Values point : points) {
    for (const Fields& item : items) {
      if (item.size() != names.size())
        throw refusal(fmt::format("each item needs {} values, with ':' between", names.size()));
      for (std::size_t at = 0; at < names.size(); ++at) point[names[at]] = item[at];
      product.push_back(point);
    }
  }
  return product;
}

Values grown(Values values, const std::vector<std::string>& weak, unsigned ranks) {
  for (const std::string& name : std::set(weak.begin(), weak.end())) {
    try {
      values[name] = (Time::parse(values[name]) * std::int64_t{ranks}).to_string();
    } catch (const TimeError&) {
      throw InputError(fmt::format("--weak {}: '{}' is not a number", name, values[name]));
    }
  }
  return values;
}

}  // namespace

Grid make_grid(const SweepRequest& request) {
  Grid grid;
  std::vector<Values> points(1);
  for (const std::string& assignment : request.assignments)
    points = multiply(points, assignment, grid.names);
  for (const std::string& name : request.weak) {
    if (points.front().contains(name)) continue;
    throw InputError(fmt::format("--weak {0}: give its value for one rank, as in {0}=100.{1}", name,
                                 text::suggestion(name, grid.names)));
  }
  const std::vector<unsigned> rank_counts = read_ranks(request.ranks);
  require_room(points.size() * rank_counts.size(), request.repeat);
  for (unsigned repeat = 1; repeat <= request.repeat; ++repeat) {
    for (const Values& point : points) {
      for (const unsigned ranks : rank_counts)
        grid.runs.push_back({point, grown(point, request.weak, ranks), ranks, repeat});
    }
  }
  return grid;
}

std::vector<std::string> assignments_of(const Values& values) {
  std::vector<std::string> assignments;
  for (const auto& [name, value] : values) assignments.push_back(fmt::format("{}={}", name, value));
  return assignments;
}

}  // namespace exadevs::detail::sweep
