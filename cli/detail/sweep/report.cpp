#include <exadevs/cli/detail/page/html.hpp>
#include <exadevs/cli/detail/page/plot.hpp>
#include <exadevs/cli/detail/sweep/report.hpp>
#include <exadevs/text/detail/csv.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <span>

namespace exadevs::detail::sweep {
namespace {

using page::element;
using page::escape;
using page::Spread;

constexpr double mebibyte = 1 << 20;

/// The finished repeats of one series on one rank count.
struct Point {
  unsigned ranks = 0;
  std::size_t repeats = 0;
  Spread seconds, rate, speed_up, efficiency, memory, total_memory;
};

struct Series {
  std::string name;
  std::vector<Point> points;
};

template <class Measure>
Spread spread_of(const std::vector<const Measures*>& repeats, Measure measure) {
  std::vector<double> values;
  values.reserve(repeats.size());
  for (const Measures* one : repeats) values.push_back(measure(*one));
  std::ranges::sort(values);
  const double median = (values[values.size() / 2] + values[(values.size() - 1) / 2]) / 2;
  return {values.front(), median, values.back()};
}

Spread scaled(const Spread& spread, double factor) {
  return {spread.low * factor, spread.middle * factor, spread.high * factor};
}

/// Speed-up is a ratio of rates, which for a fixed model is the inverse ratio of times, and which
/// also holds where the work does not grow exactly as the ranks do.
std::vector<Point> points_of(const std::map<unsigned, std::vector<const Measures*>>& by_ranks) {
  std::vector<Point> points;
  for (const auto& [ranks, repeats] : by_ranks) {
    Point& point = points.emplace_back();
    point.ranks = ranks;
    point.repeats = repeats.size();
    point.seconds = spread_of(repeats, [](auto& one) { return one.run_seconds; });
    point.rate = spread_of(repeats, [](auto& one) { return one.transitions / one.run_seconds; });
    point.memory = spread_of(repeats, [](auto& one) { return one.largest_rss_bytes / mebibyte; });
    point.total_memory =
        spread_of(repeats, [](auto& one) { return one.total_rss_bytes / mebibyte; });
    point.speed_up = scaled(point.rate, points.front().ranks / points.front().rate.middle);
    point.efficiency = scaled(point.speed_up, 100.0 / ranks);
  }
  return points;
}

std::vector<Series> series_of(const Manifest& manifest, const Rows& all) {
  std::map<Values, std::map<unsigned, std::vector<const Measures*>>> finished;
  std::vector<Values> order;
  std::map<std::string, std::set<std::string>> seen;
  for (std::size_t index = 0; index < all.rows.size(); ++index) {
    const Values values = manifest.complete(manifest.runs[index].series);
    for (const auto& [name, value] : values) seen[name].insert(value);
    if (finished.try_emplace(values).second) order.push_back(values);
    if (const auto& measures = all.rows[index].measures; measures && measures->run_seconds > 0)
      finished[values][manifest.runs[index].ranks].push_back(&*measures);
  }
  std::vector<Series> series;
  for (const Values& values : order) {
    Words label;
    for (const std::string& name : manifest.names) {
      if (order.size() > 1 && seen[name].size() == 1) continue;
      const bool grows = std::ranges::count(manifest.weak, name) != 0;
      label.push_back(fmt::format("{}={}{}", name, values.at(name), grows ? " × ranks" : ""));
    }
    if (finished[values].empty()) continue;
    series.push_back(
        {label.empty() ? manifest.model : join(label, " "), points_of(finished[values])});
  }
  return series;
}

std::string figure(std::span<const Series> series, Spread Point::*measure, page::Plot plot) {
  plot.x_label = "ranks";
  for (const Series& one : series) {
    page::Line& line = plot.lines.emplace_back();
    line.name = one.name;
    for (const Point& point : one.points)
      line.marks.push_back({double(point.ranks), point.*measure});
  }
  return page::draw(plot);
}

std::string plots(std::span<const Series> series, bool is_weak) {
  Words names;
  for (const Series& one : series) names.push_back(one.name);
  const std::string figures =
      figure(series, &Point::speed_up,
             {.title = is_weak ? "Scaled speed-up" : "Speed-up",
              .ideal = [](double ranks) { return ranks; }}) +
      figure(series, &Point::efficiency,
             {.title = "Efficiency, %", .ideal = [](double) { return 100.0; }}) +
      figure(series, &Point::rate, {.title = "Events per second"}) +
      figure(series, &Point::memory, {.title = "Memory of the largest rank, MiB"});
  return page::legend(names) + element("div", figures, "plots");
}

std::string scaling_table(const std::vector<Series>& series) {
  page::Table table{{"Parameters"},          {"Ranks", true},           {"Repeats", true},
                    {"Run time\ns", true},   {"Least – most\ns", true}, {"Speed-up", true},
                    {"Efficiency\n%", true}, {"Events\nper s", true},   {"Largest\nMiB", true},
                    {"All ranks\nMiB", true}};
  for (const Series& one : series) {
    for (const Point& point : one.points) {
      using page::number;
      table.add({&point == one.points.data() ? one.name : "", std::to_string(point.ranks),
                 std::to_string(point.repeats), number(point.seconds.middle),
                 number(point.seconds.low) + " – " + number(point.seconds.high),
                 number(point.speed_up.middle), number(point.efficiency.middle),
                 number(point.rate.middle), number(point.memory.middle),
                 number(point.total_memory.middle)});
    }
  }
  return table.html();
}

std::string tally(const Rows& all) {
  std::map<Status, std::size_t> counts;
  for (const Row& row : all.rows) ++counts[row.status];
  Words parts;
  for (const auto& [status, count] : counts)
    parts.push_back(fmt::format("{} {}", count, status_name(status)));
  return fmt::format("{}: {}.", counted(all.rows.size(), "run"), join(parts, ", "));
}

std::string verdict(const Manifest& manifest, const Rows& all) {
  if (!all.disagreements.empty()) return "RESULTS DISAGREE between runs with the same parameters.";
  if (all.compared == 0)
    return "No parameters have results from two rank counts, so agreement is not confirmed.";
  return fmt::format(
      "Results{} agree across rank counts for {} of parameters.",
      manifest.settings.contains("--digest") ? ", end times and digests" : " and end times",
      counted(all.compared, "set"));
}

std::string unfinished_table(const Manifest& manifest, const Rows& all) {
  page::Table table{{"Run", true}, {"Parameters"}, {"Repeat", true}, {"Status"}, {"Reason"}};
  for (std::size_t index = 0; index < all.rows.size(); ++index) {
    const Row& row = all.rows[index];
    const Run& run = manifest.runs[index];
    if (row.measures) continue;
    table.add({std::to_string(index + 1), describe(run), std::to_string(run.repeat),
               status_name(row.status), row.reason});
  }
  return table.is_empty() ? "" : element("h2", "Runs without a result") + table.html();
}

std::string provenance(const Manifest& manifest, const Rows& all) {
  std::set<std::string> hosts;
  for (const Row& row : all.rows) hosts.insert(row.host);
  hosts.erase("");
  std::string list;
  const auto add = [&](const std::string& term, const std::string& html) {
    list += element("dt", escape(term)) + element("dd", html);
  };
  if (!hosts.empty()) add("Ran on", escape(join({hosts.begin(), hosts.end()}, ", ")));
  for (const Invocation& one : manifest.invocations) {
    add(one.date, element("code", escape(one.command)) +
                      element("p",
                              escape(fmt::format("exadevs {}, build {}, on {}", one.version,
                                                 one.build, one.host)),
                              "note"));
  }
  return element("h2", "How it was run") + element("dl", list);
}

std::string report_html(const Manifest& manifest, const Rows& all) {
  const bool is_weak = !manifest.weak.empty();
  const std::string title =
      fmt::format("{} scaling of {}", is_weak ? "Weak" : "Strong", manifest.model);
  std::string body = element("h1", escape(title)) + element("p", tally(all), "lead");
  std::string findings;
  for (const std::string& one : all.disagreements) findings += element("li", escape(one));
  body += findings.empty()
              ? element("p", verdict(manifest, all), all.compared == 0 ? "banner" : "banner good")
              : element("div", element("strong", verdict(manifest, all)) + element("ul", findings),
                        "banner bad");
  if (std::ranges::any_of(manifest.invocations, [&](const Invocation& one) {
        return one.build != manifest.invocations.front().build;
      })) {
    body += element("p", "These runs come from different builds of the program.", "banner");
  }
  const std::vector<Series> series = series_of(manifest, all);
  for (std::size_t at = 0; at < series.size(); at += page::max_lines)
    body += plots(std::span(series).subspan(at, std::min(page::max_lines, series.size() - at)),
                  is_weak);
  if (!series.empty()) {
    body += element("p",
                    "A mark is the median of the repeats, and its bar spans the least to the most. "
                    "An event is a transition of an atomic model; building the model is not timed. "
                    "Speed-up is events per second over those of the line's smallest rank count, "
                    "times that count. Efficiency is speed-up over ranks.",
                    "note");
    body += element("h2", "Medians") + scaling_table(series);
  }
  return page::document(title, body + unfinished_table(manifest, all) + provenance(manifest, all));
}

std::string results_csv(const Manifest& manifest, const Rows& all) {
  Words columns{"ranks", "repeat", "status", "reason", "agrees", "run", "host", "job"};
  std::set<std::string> known(columns.begin(), columns.end());
  for (const Row& row : all.rows) {
    if (!row.measures) continue;
    for (const auto& cell : row.measures->cells) {
      if (known.insert(cell.first).second) columns.push_back(cell.first);
    }
  }
  const auto line = [](Words cells) {
    for (std::string& cell : cells) cell = text::csv_field(cell);
    return join(cells, ",") + '\n';
  };
  Words header;
  for (const std::string& name : manifest.names)
    header.push_back(known.contains(name) ? "parameter." + name : name);
  header.insert(header.end(), columns.begin(), columns.end());

  std::string csv = line(header);
  for (std::size_t index = 0; index < all.rows.size(); ++index) {
    const Row& row = all.rows[index];
    const Run& run = manifest.runs[index];
    Values own{{"ranks", std::to_string(run.ranks)},
               {"repeat", std::to_string(run.repeat)},
               {"status", status_name(row.status)},
               {"reason", row.reason},
               {"run", std::to_string(index + 1)},
               {"host", row.host},
               {"job", row.job}};
    if (row.agrees) own["agrees"] = *row.agrees ? "true" : "false";
    if (row.measures) own.insert(row.measures->cells.begin(), row.measures->cells.end());
    const Values values = manifest.complete(run.values);
    Words cells;
    for (const std::string& name : manifest.names) cells.push_back(values.at(name));
    for (const std::string& column : columns) cells.push_back(own[column]);
    csv += line(cells);
  }
  return csv;
}

}  // namespace

std::string write_report(const Folder& folder, const Manifest& manifest, const Rows& all) {
  replace_file(folder.path + "/results.csv", results_csv(manifest, all));
  replace_file(folder.path + "/report.html", report_html(manifest, all));
  return fmt::format("{0}\n{1}\nTable:  {2}/results.csv\nReport: {2}/report.html\n", tally(all),
                     verdict(manifest, all), folder.path);
}

}  // namespace exadevs::detail::sweep
