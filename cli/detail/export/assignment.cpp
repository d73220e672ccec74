#include <exadevs/cli/detail/export/exporter.hpp>

#include <fmt/core.h>

namespace exadevs::detail::cpp {
namespace {

using ddml::Op;

/// Statements that change the list in a variable, if the expression does no more than that.
std::optional<std::string> in_place(Exporter& exporter, const ddml::Expression& value,
                                    const ddml::Slot& slot, const Scope& scope) {
  if (value.op == Op::take) return "";
  if (value.op != Op::builtin) return {};
  const std::string_view name = value.builtin->name;
  const bool takes_item = name == "append" || name == "insert" || name == "set";
  if (!takes_item && name != "rest" && name != "remove") return {};
  const std::optional<std::string> earlier = in_place(exporter, value.operands[0], slot, scope);
  if (!earlier) return {};
  Lines arguments{name == "rest" ? "0" : ""};
  for (std::size_t i = 1; i < value.operands.size(); ++i) {
    const ddml::Uses used = value.operands[i].uses;
    const bool is_last = i + 1 == value.operands.size();
    // The file evaluates these before the list, and the last of them first.
    if ((!earlier->empty() && (used & (ddml::use::state | ddml::use::random)) != 0) ||
        (!is_last && (used & ddml::use::random) != 0))
      return {};
    arguments.push_back(
        converted(exporter.expression(value.operands[i], scope),
                  takes_item && is_last ? exporter.sorts.of(&slot).item() : Sort{Sort::number})
            .text);
  }
  return fmt::format("{}{}.{}({});\n", *earlier, exporter.name(&slot),
                     name == "rest" ? "remove" : name, joined(arguments));
}

}  // namespace

std::string assignment(Exporter& exporter, const ddml::Expression& value, const ddml::Slot& slot,
                       const Scope& scope) {
  const std::string& name = exporter.name(&slot);
  const Code stored = exporter.stored(exporter.expression(value, scope), slot);
  if (stored.sort.lists != 0 && value.op == Op::choose) {
    const std::string yes = assignment(exporter, value.operands[1], slot, scope);
    const std::string no = assignment(exporter, value.operands[2], slot, scope);
    return fmt::format("if ({}) {{\n{}}}{}\n", exporter.condition(value.operands[0], scope).text,
                       yes, no.empty() ? "" : " else {\n" + no + '}');
  }
  if (const auto statements =
          stored.sort.lists != 0 ? in_place(exporter, value, slot, scope) : std::nullopt)
    return *statements;
  const bool is_step = (value.op == Op::add || value.op == Op::subtract) &&
                       value.operands[0].op == Op::variable && stored.sort.is_exact() &&
                       stored.text.starts_with(name + ' ');
  if (is_step)
    return fmt::format("{} {}= {};\n", name, value.op == Op::add ? '+' : '-',
                       exporter.expression(value.operands[1], scope).text);
  return name + " = " + stored.text + ";\n";
}

}  // namespace exadevs::detail::cpp
