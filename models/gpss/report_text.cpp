#include <exadevs/gpss/gpss.hpp>
#include <exadevs/text/detail/printable.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <map>

namespace exadevs::gpss {
namespace {

/// The results again as the tree that their names describe.
struct Branch {
  std::string name;
  const Result::Figure* figure = nullptr;
  std::vector<Branch> parts = {};
  std::map<std::string, std::size_t> positions = {};

  const Branch& operator[](const std::string& part) const {
    static const Branch missing;
    const auto found = positions.find(part);
    return found == positions.end() ? missing : parts[found->second];
  }

  void add(std::string_view path, const Result::Figure& value) {
    const std::size_t dot = path.find('.');
    const auto [found, is_new] = positions.emplace(path.substr(0, dot), parts.size());
    if (is_new) parts.push_back({found->first});
    if (dot != path.npos) return parts[found->second].add(path.substr(dot + 1), value);
    parts[found->second].figure = &value;
  }

  std::string text(int decimals = 3) const {
    if (figure == nullptr) return "";
    if (const auto* whole = std::get_if<std::int64_t>(figure)) return std::to_string(*whole);
    if (const auto* real = std::get_if<double>(figure))
      return fmt::format("{:.{}f}", *real, decimals);
    if (const auto* time = std::get_if<Time>(figure))
      return fmt::format("{:.4f}", time->to_double());
    // A figure that all replications share needs no interval.
    const std::string words = text::printable(std::get<std::string>(*figure));
    return words.ends_with(" ± 0") ? words.substr(0, words.find(" ± ")) : words;
  }
};

using Rows = std::vector<std::vector<std::string>>;

/// The first `named` columns are set to the left.
std::string aligned(const Rows& rows, std::size_t named = 1) {
  if (rows.size() < 2) return "";
  const auto width_of = [](const std::string& cell) {
    return static_cast<std::size_t>(
        std::count_if(cell.begin(), cell.end(), [](char c) { return (c & 0xC0) != 0x80; }));
  };
  std::vector<std::size_t> widths;
  for (const auto& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], width_of(row[i]));
  }
  std::string text = "\n";
  for (const auto& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      const std::string padding(widths[i] - width_of(row[i]), ' ');
      text += "  " + (i < named ? row[i] + padding : padding + row[i]);
    }
    text.erase(text.find_last_not_of(' ') + 1) += '\n';
  }
  return text;
}

struct Column {
  std::string heading;
  /// Empty for the entity's own figure.
  std::string figure;
  int decimals = 3;
};

std::string section(const Branch& entities, const std::string& heading,
                    const std::vector<Column>& columns) {
  Rows rows{{heading}};
  for (const Branch& entity : entities.parts) rows.push_back({entity.name});
  std::size_t named = 1;
  for (const Column& column : columns) {
    const auto cell_of = [&](const Branch& entity) -> const Branch& {
      return column.figure.empty() ? entity : entity[column.figure];
    };
    // Replications have no means of texts.
    if (entities.parts.empty() || cell_of(entities.parts[0]).figure == nullptr) continue;
    if (column.figure == "label" || column.figure == "type") ++named;
    rows[0].push_back(column.heading);
    for (std::size_t i = 1; i < rows.size(); ++i)
      rows[i].push_back(cell_of(entities.parts[i - 1]).text(column.decimals));
  }
  return aligned(rows, named);
}

std::string table_text(const Branch& table, const std::string& name) {
  const std::string head =
      aligned({{"TABLE", "ENTRIES", "MEAN", "STD.DEV."},
               {name, table["entries"].text(), table["mean"].text(4), table["deviation"].text(4)}});
  const auto count_of = [](const Branch& branch) {
    return std::strtod(branch.text().c_str(), nullptr);
  };
  const double all = count_of(table["entries"]);
  double so_far = 0;
  Rows rows{{"  UPPER LIMIT", "FREQUENCY", "PERCENT", "CUM.%"}};
  for (const Branch& each : table["classes"].parts) {
    const double count = count_of(each["count"]);
    if (count == 0) continue;
    const std::string limit = each["upper_limit"].text();
    rows.push_back({limit.empty() ? "overflow" : limit, each["count"].text(),
                    fmt::format("{:.2f}", 100 * count / all),
                    fmt::format("{:.2f}", 100 * (so_far += count) / all)});
  }
  const bool is_weighted = !table["unweighted"].parts.empty();
  return head + aligned(rows, 0) +
         (is_weighted ? table_text(table["unweighted"], name + ", unweighted") : "");
}

std::string matrix_text(const Branch& matrix) {
  Rows rows{{"MATRIX " + matrix.name}};
  for (const Branch& row : matrix.parts) {
    rows.push_back({row.name});
    for (const Branch& cell : row.parts) {
      if (rows.size() == 2) rows[0].push_back(cell.name);
      rows.back().push_back(cell.text());
    }
  }
  return aligned(rows);
}

std::string one_report(const Branch& report, const std::string& title) {
  const Column entries{"ENTRIES", "entries"};
  const Column current{"CURRENT", "current"};
  const Column maximum{"MAXIMUM", "maximum"};
  const Column contents{"AVE.CONT.", "average_contents"};
  const Column time{"AVE.TIME", "average_time"};
  const Column use{"UTIL.", "utilisation"};
  const Column available{"AVAIL.", "available"};
  std::string text = fmt::format("\n{}\n  clock {}, relative clock {}, block executions {}\n",
                                 title, report["clock"].text(), report["relative_clock"].text(),
                                 report["block_executions"].text());
  text += section(report["blocks"], "BLOCK",
                  {{"LABEL", "label"}, {"TYPE", "type"}, {"LINE", "line"}, entries, current});
  text +=
      section(report["facilities"], "FACILITY",
              {entries, use, time, available, {"OWNER", "owner"}, {"INTERRUPTED", "interrupted"}});
  text += section(report["queues"], "QUEUE",
                  {maximum,
                   current,
                   entries,
                   {"ZEROS", "zero_entries"},
                   {"%ZEROS", "percent_zeros", 1},
                   contents,
                   time,
                   {"AVE.(-0)", "average_nonzero_time"}});
  text += section(
      report["storages"], "STORAGE",
      {{"CAPACITY", "capacity"}, maximum, current, entries, contents, use, time, available});
  for (const Branch& table : report["tables"].parts) text += table_text(table, table.name);
  text += section(report["user_chains"], "USER CHAIN", {maximum, current, entries, contents, time});
  text += section(report["groups"], "GROUP", {{"MEMBERS", ""}});
  text += section(report["savevalues"], "SAVEVALUE", {{"VALUE", ""}});
  text += section(report["logic_switches"], "LOGIC SWITCH", {{"SET", ""}});
  for (const Branch& matrix : report["matrices"].parts) text += matrix_text(matrix);
  return text;
}

}  // namespace

bool is_report(const std::vector<Result>& results) {
  return std::any_of(results.begin(), results.end(), [](const Result& result) {
    return result.model.empty() && result.name == "block_executions";
  });
}

std::string report_text(const std::vector<Result>& results) {
  Branch all;
  for (const Result& result : results) all.add(result.name, result.figure);
  std::string text;
  if (all["dialect"].figure != nullptr)
    text += fmt::format("  {:<12} {}, as {}\n", "dialect", all["dialect"].text(),
                        all["dialect_reason"].text());
  for (const Branch& file : all["files"].parts)
    text += fmt::format("  {:<12} {}\n", "wrote", file["path"].text());
  if (all["output"].figure != nullptr) text += "\nOutput\n" + all["output"].text();
  const std::vector<Branch>& earlier = all["earlier_reports"].parts;
  for (const Branch& report : earlier) text += one_report(report, "Report " + report.name);
  return text +
         one_report(all, earlier.empty() ? "Report" : fmt::format("Report {}", earlier.size() + 1));
}

}  // namespace exadevs::gpss
