#include <exadevs/ddml/detail/reading.hpp>
#include <exadevs/text/detail/suggest.hpp>
#include <exadevs/time/detail/irrational.hpp>

#include <boost/algorithm/string/trim.hpp>
#include <fmt/core.h>

#include <algorithm>

namespace exadevs::ddml::detail {
namespace {

[[noreturn]] void refuse_shape(const Node& node, std::string_view what) {
  constexpr std::string_view found[] = {"nothing", "", "a list", "a mapping"};
  const bool lacks_space =
      node.kind == Node::Kind::scalar && node.text.find(':') != std::string::npos;
  throw Fault(node.where, fmt::format("expected {}, but found {}.{}", what,
                                      node.kind == Node::Kind::scalar
                                          ? quote(node.text)
                                          : std::string(found[static_cast<int>(node.kind)]),
                                      lacks_space ? " Put a space after the colon." : ""));
}

void require_name(std::string_view name, const Position& where) {
  if (is_name(name)) return;
  throw Fault(where,
              fmt::format("{} cannot be a name in expressions. Use letters, digits and '_', start "
                          "with a letter, and avoid and, or, not, if, true, false and inf.",
                          quote(name)));
}

/// Quotes make a text of anything but a fraction, which JSON has no other way to write.
Value listed_value(const Node& node) {
  const std::string& text = scalar(node, "a number, a text, true or false");
  if (text.size() >= 2 && text.front() == '\'' && text.back() == '\'')
    return Value(text.substr(1, text.size() - 2));
  if (!node.is_quoted && (text == "true" || text == "false")) return Value(text == "true");
  // In a list such as [rho, pi], every word is a text.
  if (is_name(text) && exadevs::detail::irrational::is_formula(text)) return Value(text);
  if (!node.is_quoted || text.find('/') != std::string::npos) {
    try {
      return Value(Time::parse(text));
    } catch (const TimeError&) {
      return Value(text);
    }
  }
  return Value(text);
}

Function read_signature(const Node& key) {
  const std::string& text = key.text;
  const std::size_t open = text.find('(');
  if (open == std::string::npos || !text.ends_with(')'))
    throw Fault(
        key.where,
        "expected a function such as 'area(w, h): w * h'. Inside {...} it needs double quotes.");
  Function function{boost::trim_copy(text.substr(0, open)), {}};
  require_name(function.name, key.where);
  if (text.find_first_not_of(' ', open + 1) == text.size() - 1) return function;
  for (std::size_t start = open + 1; start < text.size();) {
    const std::size_t end = std::min(text.find(',', start), text.size() - 1);
    std::string argument = boost::trim_copy(text.substr(start, end - start));
    require_name(argument, key.at(start));
    if (std::ranges::count(function.arguments, argument) != 0)
      throw Fault(key.at(start),
                  fmt::format("two arguments are called {}. Rename one.", quote(argument)));
    function.arguments.push_back(std::move(argument));
    start = end + 1;
  }
  return function;
}

void find_callees(const Expression& expression, std::vector<const Function*>& callees) {
  if (expression.function != nullptr) callees.push_back(expression.function);
  for (const Expression& operand : expression.operands) find_callees(operand, callees);
}

/// Gives each function what the functions that it calls use.
void spread_uses(const std::vector<Function*>& functions) {
  std::map<const Function*, std::vector<Function*>> callers;
  for (Function* function : functions) {
    function->uses = function->body.uses & ~use::arguments;
    std::vector<const Function*> callees;
    find_callees(function->body, callees);
    for (const Function* callee : callees) callers[callee].push_back(function);
  }
  for (std::vector<Function*> changed = functions; !changed.empty();) {
    const Function* callee = changed.back();
    changed.pop_back();
    for (Function* caller : callers[callee]) {
      if ((callee->uses & ~caller->uses) != 0) changed.push_back(caller);
      caller->uses |= callee->uses;
    }
  }
}

/// Also for the names that programming languages have for them.
std::string suggest_domain(const std::string& typed) {
  for (const auto& [other, own] : {std::pair("string", "text"),
                                   {"str", "text"},
                                   {"float", "real"},
                                   {"double", "real"},
                                   {"time", "number"},
                                   {"array", "list"}}) {
    if (typed == other) return fmt::format(" Did you mean '{}'?", own);
  }
  return text::suggestion(typed, Domain::names());
}

}  // namespace

std::span<const Node::Entry> entries(const Node* node, std::string_view what) {
  if (node == nullptr) return {};
  if (node->kind != Node::Kind::mapping && node->kind != Node::Kind::null)
    refuse_shape(*node, what);
  return node->entries;
}

std::vector<const Node*> one_or_many(const Node* node) {
  if (node == nullptr || node->kind == Node::Kind::null) return {};
  return node->kind == Node::Kind::sequence ? node->items : std::vector{node};
}

const std::string& scalar(const Node& node, std::string_view what) {
  if (node.kind != Node::Kind::scalar) refuse_shape(node, what);
  return node.text;
}

bool is_label(std::string_view text) {
  const auto is_refused = [](unsigned char c) {
    return c <= ' ' ||
           std::string_view(".[]:>").find(static_cast<char>(c)) != std::string_view::npos;
  };
  return !text.empty() && std::ranges::none_of(text, is_refused);
}

const std::string& label(const Node& node) {
  if (is_label(scalar(node, "a name"))) return node.text;
  throw Fault(node.where,
              fmt::format("{} cannot be a name. Leave out blanks and . [ ] : >, and put a "
                          "space after a colon.",
                          quote(node.text)));
}

Time read_time(const Node& node) {
  try {
    Time time = Time::parse(scalar(node, "a time"));
    if (time.is_negative()) throw Fault(node.where, "this time is negative. Remove the sign.");
    return time;
  } catch (const TimeError& error) {
    throw Fault(node.where, error.what());
  }
}

Time read_resolution(const Node& node) {
  Time resolution = read_time(node);
  if (resolution.is_zero() || !resolution.is_rational())
    throw Fault(node.where, "a resolution must be positive, finite and rational, such as 1ms.");
  return resolution;
}

Index Names::find(std::string_view name) const {
  const auto found = positions_.find(name);
  return found != positions_.end() ? found->second : none;
}

Index Names::get(std::string_view name, const Position& where, std::string_view what,
                 std::string_view advice) const {
  if (const Index position = find(name); position != none) return position;
  std::vector<std::string> known;
  for (const auto& entry : positions_) known.push_back(entry.first);
  throw Fault(where, fmt::format("unknown {} {}.{}", what, quote(name),
                                 known.empty() ? fmt::format(" {}", advice)
                                               : text::suggestion(name, known)));
}

void Reading::check_keys(const Node& node, std::string_view what,
                         const std::vector<std::string>& known) {
  for (const auto& [key, value] : entries(&node, fmt::format("the keys of {}", what))) {
    if (std::ranges::count(known, key->text) != 0) continue;
    std::string advice = text::suggestion(key->text, known);
    if (value->kind == Node::Kind::null && key->text.find(':') != std::string::npos) {
      advice = " Put a space after the colon.";
    } else if (value->kind == Node::Kind::null && key->text.find(')') != std::string::npos) {
      advice = " Inside {...}, an expression with a comma needs double quotes.";
    }
    findings.error(key->where,
                   fmt::format("unknown key {} in {}.{}", quote(key->text), what, advice));
  }
}

Expression Reading::expression(const Node& node, const Scope& scope, Uses allowed) {
  Expression result{.op = Op::invalid, .uses = use::state, .where = node.where};
  findings.attempt([&] { result = compile(node, scope, allowed); });
  return result;
}

Domain Reading::domain(const Node& node) {
  Domain domain;
  if (node.kind == Node::Kind::null) return domain;
  findings.attempt([&] {
    if (node.kind != Node::Kind::sequence) {
      const auto named =
          Domain::named(scalar(node, "a domain such as integer, or a list of values"));
      if (!named) {
        throw Fault(node.where, fmt::format("unknown domain {}.{}", quote(node.text),
                                            suggest_domain(node.text)));
      }
      domain = *named;
      return;
    }
    if (node.items.empty())
      throw Fault(node.where, "this domain has no value. List some, or write 'list'.");
    Domain listed{0};
    for (const Node* item : node.items) {
      try {
        listed.kinds |= listed.values.emplace_back(listed_value(*item)).kind();
      } catch (const ValueError& error) {
        throw Fault(item->where, error.what());
      }
    }
    domain = std::move(listed);
  });
  return domain;
}

namespace {

/// YAML reads `{count:1}` and `{count = 1}` as a key without a value.
void refuse_unsplit(const Node::Entry& entry) {
  const std::string& text = entry.key->text;
  const std::size_t sign = text.find_first_of(":=");
  if (entry.value->kind != Node::Kind::null || entry.key->is_quoted || sign == std::string::npos ||
      sign == 0 || text.find_first_of("()") < sign)
    return;
  throw Fault(entry.key->where,
              fmt::format("{} needs a colon and a space after the name, as in {{{}: ...}}.",
                          quote(text), text.substr(0, text.find_first_of(" :="))));
}

}  // namespace

void Reading::each_entry(const Node* node, std::string_view what,
                         const std::function<void(const Node& key, const Node& value)>& read) {
  for (const Node* mapping : one_or_many(node)) {
    findings.attempt([&] {
      for (const Node::Entry& entry : entries(mapping, what)) {
        findings.attempt([&] {
          refuse_unsplit(entry);
          read(*entry.key, *entry.value);
        });
      }
    });
  }
}

std::vector<Slot> Reading::slots(const Node* node, const Type& owner, Op op, Scope& scope,
                                 Uses allowed) {
  const std::string sort = op == Op::parameter ? "parameter" : "variable";
  const std::string first = op == Op::parameter ? "default" : "initial";
  std::vector<Slot> slots;
  each_entry(node, sort + "s such as {name: 1}", [&](const Node& key, const Node& value) {
    require_name(key.text, key.where);
    if (scope.names.contains(key.text))
      throw Fault(key.where,
                  fmt::format("{} is declared twice in this type. Rename one.", quote(key.text)));
    Slot slot{
        {key.text, key.where, fmt::format("the {} {} of {}", sort, quote(key.text), owner.name)}};
    slot.written = &value;
    if (value.kind == Node::Kind::mapping) {
      check_keys(value, "a " + sort, {first, "domain", "help"});
      if (const Node* listed = value.find("domain")) slot.domain = domain(*listed);
      if (const Node* help = value.find("help")) slot.help = help->text;
      slot.written = value.find(first);
    }
    if (slot.written == nullptr) {
      findings.error(key.where, fmt::format("{} has no value. Add '{}'.", slot.title, first));
      slot.initial = {.op = Op::invalid, .uses = use::state};
    } else {
      slot.initial = expression(*slot.written, scope, allowed);
    }
    scope.names[key.text] = {op, static_cast<Index>(slots.size())};
    slots.push_back(std::move(slot));
  });
  return slots;
}

void Reading::functions(const std::vector<const Node*>& nodes, Scope& scope) {
  std::vector<Function*> added;
  std::vector<const Node*> bodies;
  for (const Node* node : nodes) {
    each_entry(
        node, "functions such as 'area(w, h): w * h'", [&](const Node& key, const Node& body) {
          Function& function = program.functions.emplace_back(read_signature(key));
          if (!scope.functions.emplace(function.name, &function).second)
            throw Fault(key.where, fmt::format("the function {} is defined twice. Rename one.",
                                               quote(function.name)));
          added.push_back(&function);
          bodies.push_back(&body);
        });
  }
  for (std::size_t i = 0; i < added.size(); ++i) {
    Scope inner{&scope};
    for (const std::string& argument : added[i]->arguments)
      inner.names.emplace(argument,
                          Scope::Binding{Op::argument, static_cast<Index>(inner.names.size())});
    added[i]->body = expression(*bodies[i], inner, ~Uses{0});
  }
  spread_uses(added);
}

Scope parameter_scope(const Type& type, const Reading& reading) {
  Scope scope{&reading.global};
  for (Index i = 0; i < type.parameters.size(); ++i)
    scope.names[type.parameters[i].name] = {Op::parameter, i};
  return scope;
}

}  // namespace exadevs::ddml::detail
