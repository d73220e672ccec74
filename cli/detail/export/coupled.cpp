#include <exadevs/cli/detail/export/exporter.hpp>

#include <fmt/core.h>

#include <algorithm>

// A coupled type as a struct of its parameters, whose `build` gives the model.
namespace exadevs::detail::cpp {
namespace {

using Form = ddml::End::Form;

/// What its arguments use, apart from the formulas of a block.
ddml::Uses uses_of(const ddml::Component& component) {
  ddml::Uses uses = 0;
  for (const ddml::Assignment& argument : component.arguments) uses |= argument.value.uses;
  return uses;
}

class CoupledWriter {
 public:
  CoupledWriter(Exporter& exporter, const ddml::Type& type)
      : exporter_(exporter),
        type_(type),
        structure_(*type.structure()),
        names_(exporter.names_in(&type)),
        scope_{&type, {}, {{ddml::Op::index, {"index", {Sort::whole}}}}} {
    for (const ddml::Component& component : structure_.components)
      handles_.push_back(names_.lower_case(component.name));
  }

  std::string write(bool is_top) {
    std::string couplings;
    for (const ddml::Coupling& each : structure_.couplings) couplings += coupling(each);
    std::string body = "Coupled<Ports> model;\n";
    for (ddml::Index i = 0; i < handles_.size(); ++i)
      body += (used_.contains(i) ? "const auto " + handles_[i] + " = " : "") +
              addition(structure_.components[i]);
    body += couplings;
    if (!structure_.priority.empty()) body += "model.select(" + names(structure_.priority) + ");\n";
    for (const ddml::SelectFlag& flag : structure_.flags)
      body += "model.select_if(" + names(flag.among) + ", " + literal(flag.chosen) + ");\n";
    const std::string parameters = exporter_.parameters(type_);
    return fmt::format(
        "{}struct {} {{\n{}\n{}\nCoupled<Ports> build() const {{\n{}return model;\n}}\n\n{}}};\n\n",
        comment("///", type_.help), exporter_.name(&type_), exporter_.ports(type_, "Ports", is_top),
        parameters, body, exporter_.member_functions(type_));
  }

 private:
  Code code(const ddml::Expression& expression) { return exporter_.expression(expression, scope_); }

  static std::string names(const Lines& components) {
    Lines quoted;
    for (const std::string& name : components) quoted.push_back(literal(name));
    return '{' + joined(quoted) + '}';
  }

  std::string index(const ddml::Expression& expression) {
    const Code value = code(expression);
    return value.form == Code::Form::bare && value.sort.is_exact() &&
                   value.binding == Binding::primary
               ? value.text
               : "to_index(" + value.text + ')';
  }

  std::string instance(const ddml::Component& component) {
    const ddml::Type& type = *component.type;
    if (type.native() != nullptr) return block(exporter_, component, scope_);
    std::map<ddml::Index, std::string> given;
    for (const auto& [number, value] : component.arguments) {
      const ddml::Slot& slot = type.parameters[number];
      given[number] =
          fmt::format(".{} = {}", exporter_.name(&slot), exporter_.stored(code(value), slot).text);
    }
    Lines in_order;
    for (const auto& [number, text] : given) in_order.push_back(text);
    return exporter_.name(&type) + '{' + joined(in_order) +
           (type.structure() != nullptr ? "}.build()" : "}");
  }

  std::string addition(const ddml::Component& component) {
    std::string made = instance(component);
    if (!component.size) return fmt::format("model.add({}, {});\n", literal(component.name), made);
    // Nothing is computed for an array that turns out empty, so an atomic one is made on demand.
    const auto computes = [](const ddml::Assignment& argument) {
      return argument.value.op > ddml::Op::invalid;
    };
    const bool varies = (uses_of(component) & ddml::use::index) != 0;
    if (varies || (component.type->behaviour() != nullptr &&
                   std::ranges::any_of(component.arguments, computes)))
      made = fmt::format("[*this](const Number&{}) {{ return {}; }}", varies ? " index" : "", made);
    return fmt::format("model.add_array({}, {}, {});\n", literal(component.name),
                       index(*component.size), made);
  }

  /// `handle->port`. A `run_part` takes the place of the subscript.
  std::string end(const ddml::End& end, const ddml::Port& port, const std::string& run_part = "") {
    if (end.component == ddml::none) return "model->" + exporter_.name(&port);
    used_.insert(end.component);
    const ddml::Type& owner = type_.owner(end);
    std::string handle = handles_[end.component];
    if (!run_part.empty()) {
      handle = run_part + '(' + handle + ')';
    } else if (end.form == Form::element) {
      handle += '[' + index(*end.first) + ']';
    } else if (end.first || end.last) {
      handle += fmt::format(".slice({}, {})", end.first ? index(*end.first) : "0",
                            end.last ? index(*end.last) : handle + ".size()");
    }
    return handle + "->" +
           (owner.native() != nullptr ? block_port(owner, port) : exporter_.name(&port));
  }

  /// Coupled models do not exist at run time, so in C++ nothing checks their ports' domains.
  void warn_if_unchecked(const ddml::Coupling& coupling, const ddml::Port& from,
                         const ddml::Port& to) {
    if (coupling.to.component != ddml::none && type_.owner(coupling.to).structure() == nullptr)
      return;
    const bool is_of_kind = (exporter_.sorts.of(&to).kinds() & ~to.domain.accepted()) == 0;
    if (to.domain.includes(from.domain) || (is_of_kind && to.domain.values.empty())) return;
    exporter_.warnings.emplace_back(
        ddml::Fault(
            coupling.to.where,
            fmt::format("warning: the C++ lets messages pass {} that are outside its domain, {}.",
                        to.title, to.domain.to_string()))
            .what());
  }

  std::string coupling(const ddml::Coupling& coupling) {
    const ddml::Port& from = type_.source(coupling.from);
    const ddml::Port& to = type_.destination(coupling.to);
    exporter_.sorts.unite(&from, &to);
    exporter_.coupled_ports.insert({&from, &to});
    warn_if_unchecked(coupling, from, to);

    const ddml::End& runner = coupling.from.ranges() ? coupling.from : coupling.to;
    const bool has_pairs =
        runner.ranges() && coupling.from.form == Form::element && coupling.to.form == Form::element;
    const std::string delay =
        coupling.delay ? duration(converted(code(*coupling.delay), {Sort::number}), {}).text : "";
    const std::string pairs = has_pairs ? names_.lower_case("pairs") : "";
    std::string text =
        has_pairs
            ? call(pairs + ".add",
                   {code(*coupling.from.first).text, code(*coupling.to.first).text, delay}, {})
                  .text
            : call(
                  coupling.to.form == Form::addressed ? "model.connect_addressed" : "model.connect",
                  {end(coupling.from, from), end(coupling.to, to), delay}, {})
                  .text;
    text += ";\n";
    if (coupling.condition)
      text = fmt::format("if ({}) {{\n{}}}\n",
                         exporter_.condition(*coupling.condition, scope_).text, text);
    if (runner.ranges())
      text = fmt::format("for (Number index = 0; index < {}.size(); index += 1) {{\n{}}}\n",
                         handles_[runner.component], text);
    if (!has_pairs) return text;
    const std::string run = Names(names_).lower_case("run");
    return fmt::format(
        "Pairs {0};\n{1}for (const Pairs::Run& {2} : {0}) {{\nmodel.connect_pairwise({3}, {4}, "
        "{2}.delay);\n}}\n",
        pairs, text, run, end(coupling.from, from, run + ".senders"),
        end(coupling.to, to, run + ".receivers"));
  }

  Exporter& exporter_;
  const ddml::Type& type_;
  const ddml::Structure& structure_;
  Names names_;
  Scope scope_;
  Lines handles_;
  std::set<ddml::Index> used_;
};

}  // namespace

std::string coupled_type(Exporter& exporter, const ddml::Type& type, bool is_top) {
  return CoupledWriter(exporter, type).write(is_top);
}

}  // namespace exadevs::detail::cpp
