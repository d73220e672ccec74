#include <exadevs/cli/detail/requests.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace exadevs::detail {
namespace {

std::string two_columns(const std::vector<std::pair<std::string, std::string>>& rows) {
  std::size_t width = 0;
  for (const auto& row : rows) width = std::max(width, row.first.size());
  std::string text;
  for (const auto& [left, right] : rows) text += fmt::format("  {:{}}  {}\n", left, width, right);
  return text;
}

std::string describe(const ModelEntry& entry) {
  std::vector<std::pair<std::string, std::string>> rows;
  for (const Parameter& parameter : entry.parameters)
    rows.emplace_back(parameter.name + '=' + parameter.default_value, parameter.help);
  std::string text = entry.summary.empty() ? entry.name + '\n'
                                           : fmt::format("{}: {}\n", entry.name, entry.summary);
  text += rows.empty() ? "\nIt has no parameters.\n"
                       : "\nParameters, with their defaults:\n" + two_columns(rows);
  if (!entry.until.is_infinite())
    text += fmt::format("\nWithout --until it stops at time {}.\n", entry.until.to_string());
  return text;
}

}  // namespace

std::string carry_out(const ListRequest& request, const Catalog& catalog, Job& job) {
  if (!request.model.name.empty()) return describe(load_model(request.model, catalog, job));
  std::vector<std::pair<std::string, std::string>> rows;
  for (const ModelEntry& entry : catalog) rows.emplace_back(entry.name, entry.summary);
  return "Models:\n" + two_columns(rows) + "\n'list MODEL' shows a model's parameters.\n";
}

}  // namespace exadevs::detail
