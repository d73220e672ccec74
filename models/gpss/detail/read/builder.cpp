#include <exadevs/gpss/detail/read/builder.hpp>
#include <exadevs/gpss/detail/run/engine.hpp>
#include <exadevs/text/detail/suggest.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace exadevs::gpss {

Symbol& Builder::symbol(const std::string& name) {
  const auto [found, is_new] = symbol_ids_.try_emplace(name, symbols_.size());
  if (is_new) symbols_.push_back({name});
  return symbols_[found->second];
}

const Symbol* Builder::find_symbol(const std::string& name) const {
  const auto found = symbol_ids_.find(name);
  return found == symbol_ids_.end() ? nullptr : &symbols_[found->second];
}

std::vector<std::string> Builder::names_where(
    const std::function<bool(const Symbol&)>& suits) const {
  std::vector<std::string> names;
  for (const Symbol& each : symbols_) {
    if (suits(each)) names.push_back(each.name);
  }
  return names;
}

Id Builder::assignable(const Field& field) {
  const Id node = expression(field);
  const Node& target = program.nodes[node];
  const bool holds_data = target.kind == Kind::parameter || target.kind == Kind::savevalue ||
                          target.kind == Kind::matrix || target.kind == Kind::global;
  if (target.op == Op::attribute &&
      (holds_data ? target.attribute == Attribute::value : target.attribute == Attribute::priority))
    return node;
  field.refuse(fmt::format("{} cannot be given a value.", field.quoted()));
}

Id Builder::add_global(const std::string& name, Global::Type type, std::int64_t size) {
  std::vector<Global>& globals = program.globals;
  const Id offset = globals.empty() ? 0 : globals.back().offset + globals.back().size;
  globals.push_back({name, type, offset, static_cast<Id>(size)});
  return symbol(name).global = static_cast<Id>(globals.size() - 1);
}

Id Builder::add(Node node) {
  program.nodes.push_back(std::move(node));
  return static_cast<Id>(program.nodes.size() - 1);
}

Id Builder::text(const std::string& characters) {
  std::vector<std::string>& texts = program.texts;
  const auto id =
      static_cast<Id>(std::find(texts.begin(), texts.end(), characters) - texts.begin());
  if (id == texts.size()) texts.push_back(characters);
  return constant(Number::text(id));
}

Id Builder::name(const Field& field) {
  const Symbol& named = symbol(field.word());
  if (named.global != none) return global(named.global);
  const Id node = add({.op = named.constant ? Op::constant : Op::name,
                       .slot = symbol_ids_[named.name],
                       .value = named.constant.value_or(Number())});
  names_[node] = {node, field.place};
  return node;
}

std::optional<Number> Builder::constant_in(Id node) const {
  if (node == none || program.nodes[node].op != Op::constant) return {};
  return program.nodes[node].value;
}

Id Builder::operation(Op op, std::vector<Id> operands, const text::Place& place) {
  const auto first = constant_in(operands.front());
  const auto last = constant_in(operands.back());
  try {
    return first && last ? constant(apply(op, *first, *last))
                         : add({.op = op, .operands = std::move(operands)});
  } catch (const RunError& error) {
    throw Fault(place, error.what() + std::string("."));
  }
}

Id Builder::entity_of(Kind kind, Id number, const text::Place& place, std::optional<Width> width) {
  if (is_world()) width = Width::full;
  if (kind == Kind::parameter && width) parameter_widths.insert(*width);
  if (const auto known = constant_in(number); known && known->is_text())
    throw Fault(place, fmt::format("a text does not name a {}.", noun_of(kind)));
  const Id node = add(
      {.op = Op::entity, .kind = kind, .width = width.value_or(Width::half), .operands = {number}});
  entities_.push_back({node, place, !width});
  return node;
}

Id Builder::attribute_of(Id entity, Attribute attribute, std::vector<Id> subscripts) {
  const Kind kind = program.nodes[entity].kind;
  program.reads_blocks |= kind == Kind::block;
  subscripts.insert(subscripts.begin(), entity);
  return add({.op = Op::attribute,
              .kind = kind,
              .attribute = attribute,
              .operands = std::move(subscripts)});
}

Id Builder::global(Id index, std::vector<Id> subscripts) {
  return attribute_of(add({.op = Op::entity, .kind = Kind::global, .slot = index}),
                      Attribute::value, std::move(subscripts));
}

void Builder::forget_nodes(std::size_t kept) {
  program.nodes.resize(kept);
  while (!entities_.empty() && entities_.back().node >= kept) entities_.pop_back();
  names_.erase(names_.lower_bound(static_cast<Id>(kept)), names_.end());
}

void Builder::link() {
  entity_of(Kind::stream, constant(Number(1)), {});
  for (const Mention& mention : entities_) findings.attempt([&] { require_definition(mention); });
  if (findings.errors != 0) return;
  number_names();
  for (const auto& each : names_) findings.attempt([&] { resolve_name(each.second); });
  if (findings.errors == 0) findings.attempt([&] { give_slots(); });
}

void Builder::require_definition(const Mention& mention) {
  const Kind kind = program.nodes[mention.node].kind;
  const Node& number = program.nodes[program.nodes[mention.node].operands[0]];
  const bool needs_one = kind == Kind::block || kind == Kind::function || kind == Kind::variable ||
                         kind == Kind::boolean || kind == Kind::table || kind == Kind::matrix ||
                         (kind == Kind::storage && is_world());
  const auto is_defined = [&](const Symbol& each) {
    return kind == Kind::block ? each.block != none : each.definitions.contains(kind);
  };
  if (!needs_one || number.op != Op::name || is_defined(symbols_[number.slot])) return;
  const std::string& missing = symbols_[number.slot].name;
  throw Fault(mention.place, fmt::format("no {} is called {}.{}", noun_of(kind), missing,
                                         text::suggestion(missing, names_where(is_defined))));
}

/// GPSS World gives a name one number for all kinds. The others count within each kind, in order of
/// mention, and pass over the numbers that the program writes out.
void Builder::number_names() {
  ByKind<std::set<std::int64_t>> taken;
  ByKind<std::int64_t> last{};
  for (const Mention& mention : entities_) {
    const Node& entity = program.nodes[mention.node];
    const auto known = constant_in(entity.operands[0]);
    if (known && std::abs(known->to_double()) < 1e18) taken[entity.kind].insert(known->truncated());
  }
  for (Symbol& each : symbols_) each.value = each.block != none ? each.block + 1 : 0;
  for (const Mention& mention : entities_) {
    const Kind kind = program.nodes[mention.node].kind;
    Node& number = program.nodes[program.nodes[mention.node].operands[0]];
    if (number.op != Op::name) continue;
    Symbol& named = symbols_[number.slot];
    if (!named.numbers.contains(kind)) {
      if (is_world() && named.value == 0) named.value = next_value_++;
      if (!is_world() && kind != Kind::block) {
        while (taken[kind].contains(++last[kind])) {
        }
        if (named.value == 0) named.value = last[kind];
      }
      named.numbers[kind] = is_world() || kind == Kind::block ? named.value : last[kind];
    }
    number.op = Op::constant;
    number.value = Number(named.numbers[kind]);
  }
}

void Builder::resolve_name(const Mention& mention) {
  Node& node = program.nodes[mention.node];
  if (node.op != Op::name) return;
  Symbol& named = symbols_[node.slot];
  // GPSS/H reads GPSS V's constants too, but its programs often give entities names such as K1.
  if (named.value == 0 && !is_world() && is_card_constant(named.name)) {
    node = {.value = Number::parse(named.name.substr(1))};
    return;
  }
  if (named.value == 0) {
    const auto has_value = [](const Symbol& each) {
      return each.constant || each.global != none || each.value != 0;
    };
    const auto meant = text::closest(named.name, names_where(has_value));
    const std::string advice =
        named.name.size() <= 3 && find_attribute(named.name) != nullptr
            ? fmt::format(" The attribute needs a number or a name, as in {0}1 or {0}$NAME.",
                          named.name)
        : meant ? fmt::format(" Did you mean '{}'?", *meant)
                : "";
    if (!mention.is_loose)
      throw Fault(mention.place, fmt::format("the name {} has no value.{}", named.name, advice));
    named.value = next_value_++;
    findings.warn(mention.place, fmt::format("the name {} has no value, so it is given {}.{}",
                                             named.name, named.value, advice));
  }
  node.op = Op::constant;
  node.value = Number(named.value);
}

/// A plain P has the width that its number has elsewhere, or else the one that the program uses.
void Builder::settle_widths() {
  std::map<double, Width> given;
  for (const Mention& mention : entities_) {
    const Node& entity = program.nodes[mention.node];
    const auto number = constant_in(entity.operands[0]);
    if (entity.kind == Kind::parameter && !mention.is_loose && number)
      given.emplace(number->to_double(), entity.width);
  }
  const Width usual = parameter_widths.empty() || parameter_widths.contains(Width::half)
                          ? Width::half
                          : *parameter_widths.begin();
  for (const Mention& mention : entities_) {
    if (!mention.is_loose) continue;
    Node& entity = program.nodes[mention.node];
    const auto number = constant_in(entity.operands[0]);
    entity.width =
        number && given.contains(number->to_double()) ? given[number->to_double()] : usual;
  }
}

void Builder::give_slots() {
  settle_widths();
  std::vector<std::pair<Id, Key>> known;
  for (const Mention& mention : entities_) {
    Node& entity = program.nodes[mention.node];
    const Node& number = program.nodes[entity.operands[0]];
    if (number.op != Op::constant) continue;
    const double most = entity.kind == Kind::block ? program.block_count : 1e18;
    if (number.value.to_double() < 1 || number.value.to_double() > most) {
      throw Fault(mention.place, fmt::format("there is no {} {}.", noun_of(entity.kind),
                                             number.value.to_string()));
    }
    const Key key{number.value.truncated(), entity.width};
    if (entity.kind == Kind::block) {
      entity.slot = static_cast<Id>(key.number - 1);
      continue;
    }
    Directory& directory = program.directories[entity.kind];
    directory.slots[key] = none;
    if (number.slot != none) directory.names.emplace(key.number, symbols_[number.slot].name);
    known.emplace_back(mention.node, key);
  }
  for (Directory& directory : program.directories.all) {
    for (auto& [key, slot] : directory.slots) {
      slot = static_cast<Id>(directory.keys.size());
      directory.keys.push_back(key);
    }
    // A run may reach an entity through the value of a name.
    for (const Symbol& each : symbols_) {
      if (each.value >= first_free_value) directory.names.emplace(each.value, each.name);
    }
  }
  for (const auto& [node, key] : known)
    program.nodes[node].slot = program.directories[program.nodes[node].kind].slots[key];
}

}  // namespace exadevs::gpss
