#include <exadevs/blocks/detail/definitions.hpp>
#include <exadevs/cli/detail/library.hpp>
#include <exadevs/cli/detail/requests.hpp>
#include <exadevs/text/detail/suggest.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <sstream>

namespace exadevs::detail {
namespace {

using TwoColumns = std::vector<std::pair<std::string, std::string>>;

std::string two_columns(const TwoColumns& rows) {
  std::size_t width = 0;
  for (const auto& row : rows) width = std::max(width, row.first.size());
  std::string text;
  for (const auto& [left, right] : rows)
    text += right.empty() ? "  " + left + '\n' : fmt::format("  {:{}}  {}\n", left, width, right);
  return text;
}

std::string paragraph(const std::string& text) {
  constexpr std::size_t width = 80;
  std::istringstream words(text);
  std::string lines;
  std::size_t column = width;
  for (std::string word; words >> word; column += word.size() + 1) {
    if (column + word.size() >= width) column = 0;
    lines += (column == 0 ? '\n' : ' ') + word;
  }
  return lines.empty() ? "" : lines + '\n';
}

std::string describe(const ModelEntry& entry) {
  TwoColumns rows;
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

std::string describe(const blocks::Definition& block) {
  const ddml::NativeType& type = block.type;
  std::string text = fmt::format("{}: {}\n", type.name, type.summary) + paragraph(block.behaviour);
  TwoColumns rows;
  for (const ddml::NativeParameter& parameter : type.parameters) {
    rows.emplace_back(blocks::signature(parameter) + (parameter.is_required ? " (required)"
                                                      : parameter.default_value.empty()
                                                          ? ""
                                                          : ": " + parameter.default_value),
                      parameter.help);
  }
  text += rows.empty() ? "\nIt has no parameters.\n"
                       : "\nParameters, with their defaults:\n" + two_columns(rows);
  for (const auto* ports : {&type.inputs, &type.outputs}) {
    rows.clear();
    for (const ddml::NativePort& port : *ports) rows.emplace_back(port.name, port.help);
    if (!rows.empty())
      text += (ports == &type.inputs ? "\nInputs:\n" : "\nOutputs:\n") + two_columns(rows);
  }
  if (!block.results.empty()) text += paragraph("Results: " + block.results + '.');
  if (!block.constructor.empty()) text += fmt::format("\nIn C++: blocks::{}\n", block.constructor);
  return text;
}

std::string overview(const Catalog& catalog) {
  TwoColumns rows;
  for (const ModelEntry& entry : catalog) rows.emplace_back(entry.name, entry.summary);
  std::string text = "Models:\n" + two_columns(rows);
  for (const blocks::Group& group : component_types()) {
    rows.clear();
    for (const blocks::Definition& block : group.blocks)
      rows.emplace_back(block.type.name, block.type.summary);
    text += fmt::format("\nBuilding blocks: {}\n", group.name) + two_columns(rows);
  }
  rows.clear();
  for (const auto& [call, help] : blocks::distributions()) rows.emplace_back(call, help);
  return text + "\nDistributions:\n" + two_columns(rows) +
         "\n'list NAME' shows a model's parameters, or a block's ports and parameters.\n";
}

}  // namespace

std::string carry_out(const ListRequest& request, const Catalog& catalog, Job& job) {
  const std::string& name = request.model.name;
  if (name.empty()) return overview(catalog);
  std::vector<std::string> names;
  for (const ModelEntry& entry : catalog) names.push_back(entry.name);
  if (!request.model.is_file() && std::ranges::count(names, name) == 0) {
    const std::size_t models = names.size();
    for (const blocks::Group& group : component_types()) {
      for (const blocks::Definition& block : group.blocks) {
        if (block.type.name == name) return describe(block);
        names.push_back(block.type.name);
      }
    }
    const std::optional<std::string> meant = text::closest(name, names);
    if (meant && std::ranges::find(names, *meant) >= names.begin() + static_cast<long>(models))
      throw InputError(
          fmt::format("unknown model or block '{}'. Did you mean '{}'?", name, *meant));
  }
  return describe(load_model(request.model, catalog, job));
}

}  // namespace exadevs::detail
