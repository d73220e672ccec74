#include <exadevs/cli/detail/input_file.hpp>
#include <exadevs/mpi/detail/transport.hpp>
#include <exadevs/text/detail/csv.hpp>
#include <exadevs/text/detail/encoding.hpp>
#include <exadevs/text/detail/printable.hpp>
#include <exadevs/text/detail/suggest.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <clocale>
#include <cwctype>
#include <map>
#include <optional>

namespace exadevs::detail {
namespace {

using text::detail::excerpt;

enum Column : std::size_t { time_column, port_column, value_column };

/// Generous, so that a faulty time in the first row is reported as that and not as a title.
bool resembles_time(std::string_view cell) {
  const std::size_t first = cell.find_first_not_of("[(+-. ");
  return first != cell.npos && cell[first] >= '0' && cell[first] <= '9';
}

void refuse_interval(const text::Place& place, const std::string& cell) {
  const bool has_bounds = cell.starts_with('[') || cell.starts_with('(');
  const bool has_margin =
      cell.find("±") != cell.npos || cell.find("+-") != cell.npos || cell.find("+/-") != cell.npos;
  if (resembles_time(cell) && (has_bounds || has_margin)) {
    throw InputError(
        place,
        excerpt(cell) + " looks like an interval, but a run needs exact values. Use 'explore'.");
  }
}

std::string sentence(std::string message) {
  if (!message.ends_with('.') && !message.ends_with('?')) message += '.';
  return message;
}

Time time_of(const text::Table& table, const text::Row& row, const char* advice = "") {
  const std::string& cell = row.cells[time_column];
  try {
    Time time = Time::parse(table.plain_number(row, time_column));
    if (!time.is_negative() && !time.is_infinite()) return time;
  } catch (const TimeError& error) {
    throw InputError(table.place(row), sentence(error.what()) + advice);
  }
  throw InputError(table.place(row), "an event's time must be finite and not negative, unlike " +
                                         excerpt(cell) + '.');
}

/// Empty if the cell is no interval. Throws TimeError for a faulty one.
std::optional<Interval> interval_in(const text::Table& table, text::Row row, Column column) {
  const std::string cell = text::csv_text(row.cells[column]);
  return Interval::parse(cell, [&](std::string_view end) {
    row.cells[column] = end;
    return table.plain_number(row, column);
  });
}

Interval times_of(const text::Table& table, const text::Row& row) {
  const std::string cell = excerpt(row.cells[time_column]);
  try {
    const std::optional<Interval> times = interval_in(table, row, time_column);
    if (!times) return {time_of(table, row, " An interval is written [1,3], (1,3] or 2+-1.")};
    if (!times->lower.is_negative()) return *times;
  } catch (const TimeError& error) {
    throw InputError(table.place(row), cell + ": " + sentence(error.what()));
  }
  throw InputError(table.place(row), "an event cannot be before time 0, as " + cell + " allows.");
}

std::u32string without_case(const std::string& name) {
  static const locale_t unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
  std::u32string letters = std::filesystem::path(text::printable(name)).u32string();
  for (char32_t& letter : letters)
    letter = unicode != nullptr ? towlower_l(letter, unicode) : std::towlower(letter);
  return letters;
}

/// Finds the port that a cell means, whatever its letter case if only one port fits.
class PortNames {
 public:
  explicit PortNames(std::vector<std::string> names) : names_(std::move(names)) {
    for (const std::string& name : names_) meanings_.emplace(name, name);
  }

  const std::string& find(const std::string& cell, const text::Place& place) {
    auto known = meanings_.find(cell);
    if (known == meanings_.end()) known = meanings_.emplace(cell, only_match(cell, place)).first;
    return known->second;
  }

 private:
  std::string only_match(const std::string& cell, const text::Place& place) const {
    const std::u32string wanted = without_case(cell);
    std::vector<std::string> matches;
    for (const std::string& name : names_) {
      if (without_case(name) == wanted) matches.push_back(name);
    }
    if (matches.size() == 1) return matches.front();
    if (!matches.empty()) {
      throw InputError(place,
                       fmt::format("{} could be the port '{}' or '{}'. Match its letter case.",
                                   excerpt(cell), matches[0], matches[1]));
    }
    if (std::any_of(wanted.begin(), wanted.end(),
                    [](char32_t c) { return c >= 0x300 && c < 0x370; })) {
      throw InputError(
          place, "the top model has no input " + excerpt(cell) +
                     ", which is spelt with a combining accent. Retype it with accented letters.");
    }
    throw InputError(
        place, fmt::format("the top model has no input {}.{}", excerpt(cell),
                           names_.empty() ? " It has none." : text::suggestion(cell, names_)));
  }

  std::vector<std::string> names_;
  std::map<std::string, std::string> meanings_;
};

text::Table table_of(std::string contents, const std::string& path) {
  text::Table table(std::move(contents), path,
                    {{.name = "time", .synonyms = {"t", "timestamp"}, .recognises = resembles_time},
                     {.name = "port", .synonyms = {"input"}},
                     {.name = "value", .synonyms = {"message"}, .required = false}});
  table.require_format("events", 1);
  return table;
}

/// Calls `add` with the row's port and value, and gives its errors their place. `explain` may throw
/// a better one first.
template <class Add, class Explain>
void feed_row(const text::Table& table, const text::Row& row, PortNames& ports, Add add,
              Explain explain) {
  const text::Place place = table.place(row);
  const std::string& port = ports.find(text::csv_text(row.cells[port_column]), place);
  const std::string value = text::csv_text(row.cells[value_column]);
  // The table's own objection to a number already names its place.
  std::string objection;
  const auto plain_number = [&] {
    try {
      return value == row.cells[value_column] ? table.plain_number(row, value_column) : value;
    } catch (const InputError& error) {
      objection = error.what();
      throw;
    }
  };
  try {
    add(port, InputText{value, plain_number});
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception& error) {
    if (objection == error.what()) throw;
    explain(value);
    throw InputError(place, fmt::format("the port '{}' cannot take {}: {}", port,
                                        value.empty() ? "an empty value" : excerpt(value),
                                        sentence(error.what())));
  }
}

}  // namespace

std::string input_path(const std::string& option) { return option == "-" ? "/dev/stdin" : option; }

text::Table read_input_file(const std::string& option, const std::string& encoding) {
  const std::string path = input_path(option);
  return table_of(text::read_text(path, text::default_size_limit, encoding), path);
}

text::Table read_input_file(Job& job, const std::string& option, const std::string& encoding) {
  const std::string path = input_path(option);
  std::string contents;
  job.together([&] {
    if (job.rank() == 0) contents = text::read_text(path, text::default_size_limit, encoding);
  });
  contents = job.transport().broadcast(std::move(contents));
  std::optional<text::Table> table;
  job.together([&] { table = table_of(std::move(contents), path); });
  return std::move(*table);
}

Time feed_rows(const text::Table& table, Inputs& inputs) {
  PortNames ports(inputs.port_names());
  Time last;
  table.for_each_row([&](const text::Row& row) {
    refuse_interval(table.place(row), row.cells[time_column]);
    const Time time = time_of(table, row);
    last = std::max(last, time);
    feed_row(
        table, row, ports,
        [&](const std::string& port, const InputText& value) {
          inputs.add_text(time, port, value);
        },
        [&](const std::string& value) { refuse_interval(table.place(row), value); });
  });
  return last;
}

void feed_rows(const text::Table& table, UncertainInputs& inputs) {
  PortNames ports(inputs.port_names());
  table.for_each_row([&](const text::Row& row) {
    const Interval times = times_of(table, row);
    // What is no good as an interval may yet be a text or a list.
    std::optional<Interval> values;
    std::optional<InputError> flaw;
    try {
      values = interval_in(table, row, value_column);
    } catch (const TimeError& error) {
      flaw.emplace(table.place(row),
                   excerpt(row.cells[value_column]) + ": " + sentence(error.what()));
    } catch (const InputError& error) {
      flaw = error;
    }
    feed_row(
        table, row, ports,
        [&](const std::string& port, const InputText& value) {
          inputs.add(times, port, value, values);
        },
        [&](const std::string& /*value*/) {
          if (flaw) throw InputError(*flaw);
        });
  });
}

}  // namespace exadevs::detail
