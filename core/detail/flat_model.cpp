#include <exadevs/core/context.hpp>
#include <exadevs/core/detail/flat_model.hpp>
#include <exadevs/core/detail/hash.hpp>
#include <exadevs/core/error.hpp>
#include <exadevs/text/detail/suggest.hpp>
#include <exadevs/text/error.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

namespace exadevs::detail {
namespace {

/// Each instance of a coupled model is listed on every rank, unlike the elements of an atomic
/// array.
constexpr std::uint64_t max_scopes = 100'000'000;

std::string fault_of(const Network& network) {
  if (!network.fault.empty()) return network.fault;
  std::vector<std::string_view> names;
  names.reserve(network.members.size());
  for (const Member& member : network.members) names.emplace_back(member.name);
  std::sort(names.begin(), names.end());
  const auto twin = std::adjacent_find(names.begin(), names.end());
  return twin == names.end() ? "" : fmt::format("two components are called '{}'", *twin);
}

void append_element(std::string& path, const Member& member, Index element) {
  if (!path.empty()) path += '.';
  path += member.name;
  if (member.is_array) path.append(1, '[').append(std::to_string(element)).append(1, ']');
}

}  // namespace

FlatModel::FlatModel(std::shared_ptr<const Network> top) : top_(std::move(top)) {
  number_atomics();
  check_time_types();
  resolve_couplings(*this);
}

void FlatModel::open_scope(Index scope, AtomicId first) {
  scopes[scope].atomics.first = first;
  scopes[scope].first_child = static_cast<Index>(children.size());
  children.resize(children.size() + scopes[scope].network->members.size());
}

void FlatModel::number_atomics() {
  struct Visit {
    Index scope;
    Index member = 0;
    Index element = 0;
  };
  std::unordered_set<const Network*> checked;
  std::vector<Visit> stack;
  AtomicId next = 0;
  const auto refuse = [&](Index scope, const std::string& fault) {
    throw ModelError(fmt::format("{}, before time 0: {}", describe(scope_path(scope)), fault));
  };
  const auto enter = [&](Index scope) {
    if (checked.insert(scopes[scope].network).second) {
      if (const std::string fault = fault_of(*scopes[scope].network); !fault.empty())
        refuse(scope, fault);
    }
    open_scope(scope, next);
    stack.push_back({scope});
  };

  scopes.push_back({.network = top_.get()});
  enter(0);
  while (!stack.empty()) {
    Visit& visit = stack.back();
    const Scope scope = scopes[visit.scope];
    if (visit.member == scope.network->members.size()) {
      scopes[visit.scope].atomics.last = next;
      stack.pop_back();
      continue;
    }
    const Member& member = scope.network->members[visit.member];
    const std::uint64_t key = mix(scope.key, member.name);
    Index& child = children[scope.first_child + visit.member];
    if (member.atomics) {
      if (member.count > max_atomics - next) {
        refuse(visit.scope,
               fmt::format("'{}' passes the limit of {} atomic models", member.name, max_atomics));
      }
      child = static_cast<Index>(groups.size());
      groups.push_back(
          {&member, visit.scope, {next, next + static_cast<Index>(member.count)}, key});
      next = groups.back().atomics.last;
      ++visit.member;
      continue;
    }
    if (visit.element == 0) {
      if (member.count > max_scopes - scopes.size()) {
        refuse(visit.scope,
               fmt::format("'{}' passes the limit of {} coupled models", member.name, max_scopes));
      }
      child = static_cast<Index>(scopes.size());
      for (Index element = 0; element < member.count; ++element) {
        scopes.push_back({.network = member.networks[element % member.networks.size()].get(),
                          .parent = visit.scope,
                          .member = visit.member,
                          .element = element,
                          .key = mix(key, element)});
      }
    }
    if (visit.element == member.count) {
      visit = {visit.scope, visit.member + 1};
    } else {
      enter(child + visit.element++);
    }
  }
}

Index FlatModel::input_named(std::string_view name) const {
  const std::vector<PortInfo>& inputs = interface().inputs;
  for (Index number = 0; number < inputs.size(); ++number) {
    if (inputs[number].name == name) return number;
  }
  std::vector<std::string> names;
  for (const PortInfo& input : inputs) names.push_back(input.name);
  throw InputError(
      fmt::format("the top model has no input '{}'.{}", name, text::suggestion(name, names)));
}

const std::type_info& FlatModel::time_type() const {
  return groups.empty() ? typeid(Time) : groups.front().member->atomics->time();
}

/// Checkpoints hold it, so it depends on the declarations alone and not on how they are flattened.
std::uint64_t FlatModel::fingerprint() const {
  std::unordered_map<const Network*, std::uint64_t> known;
  // A scope comes after its parent, so going backwards meets the inner networks first.
  for (auto scope = scopes.rbegin(); scope != scopes.rend(); ++scope) {
    const Network& network = *scope->network;
    if (known.contains(&network)) continue;
    std::uint64_t hash = 0;
    const auto add = [&hash](const auto&... parts) { ((hash = mix(hash, parts)), ...); };
    const auto add_ports = [&add](const Interface& interface) {
      for (const auto* ports : {&interface.inputs, &interface.outputs}) {
        add(ports->size());
        for (const PortInfo& port : *ports) add(port.name);
      }
    };
    add_ports(*network.interface);
    for (const Member& member : network.members) {
      add(member.name, member.count);
      add_ports(*member.interface);
      for (std::uint64_t i = 0; !member.atomics && i < member.count; ++i)
        add(known.at(member.networks[i % member.networks.size()].get()));
    }
    for (const auto& [from, to, pattern, delay] : network.couplings) {
      add(from.member, from.first, from.count, from.port, to.member, to.first, to.count, to.port,
          static_cast<Index>(pattern), delay.to_string());
    }
    for (const Index member : network.priority) add(member);
    for (const SelectFlag& flag : network.flags) {
      for (const Index member : flag.imminent) add(member, flag.chosen);
    }
    known.emplace(&network, hash);
  }
  return known.at(top_.get());
}

void FlatModel::check_time_types() const {
  for (const Group& group : groups) {
    if (group.member->atomics->time() != time_type()) {
      throw ModelError(fmt::format("{}, before time 0: '{}' and '{}' have different time types",
                                   describe(scope_path(group.scope)), group.member->name,
                                   groups.front().member->name));
    }
  }
}

Range FlatModel::atomics_of(Index scope, Index member) const {
  // An empty array of coupled models has no scope to ask, but lies where the member before it ends.
  for (Index before = member + 1; before-- > 0;) {
    const Member& declared = scopes[scope].network->members[before];
    const Index first = child(scope, before);
    if (!declared.atomics && declared.count == 0) continue;
    const Range all = declared.atomics ? groups[first].atomics
                                       : Range{scopes[first].atomics.first,
                                               scopes[first + declared.count - 1].atomics.last};
    return {before == member ? all.first : all.last, all.last};
  }
  return {scopes[scope].atomics.first, scopes[scope].atomics.first};
}

const Group& FlatModel::group_of(AtomicId id) const {
  return *std::partition_point(groups.begin(), groups.end(),
                               [id](const Group& group) { return group.atomics.last <= id; });
}

std::uint64_t FlatModel::key_of(const Group& group, AtomicId id) {
  return mix(group.key, id - group.atomics.first);
}

std::string FlatModel::scope_path(Index scope) const {
  std::vector<Index> line;
  for (; scope != 0; scope = scopes[scope].parent) line.push_back(scope);
  std::string path;
  for (auto at = line.rbegin(); at != line.rend(); ++at) {
    const Scope& step = scopes[*at];
    append_element(path, scopes[step.parent].network->members[step.member], step.element);
  }
  return path;
}

std::string FlatModel::path(AtomicId id) const {
  if (id == outside) return "";
  const Group& group = group_of(id);
  std::string path = scope_path(group.scope);
  append_element(path, *group.member, id - group.atomics.first);
  return path;
}

std::string FlatModel::describe(const std::string& path) {
  constexpr std::size_t kept = 100;
  if (path.empty()) return "the top model";
  const std::size_t head = path.find('.', kept);
  const std::size_t tail = path.rfind('.', path.size() - std::min(kept, path.size()));
  if (head == std::string::npos || tail == std::string::npos || tail <= head) {
    return fmt::format("model '{}'", path);
  }
  return fmt::format("model '{}..{}'", path.substr(0, head), path.substr(tail));
}

std::string FlatModel::fault_text(AtomicId id, const std::string& time,
                                  const std::string& cause) const {
  return fmt::format("{} at time {}: {}", describe(path(id)), time, cause);
}

}  // namespace exadevs::detail

namespace exadevs {

std::string Identity::path() const { return model_->path(id_); }

std::size_t Identity::index() const {
  using namespace detail;
  const Group& group = model_->group_of(id_);
  if (group.member->is_array) return id_ - group.atomics.first;
  for (Index at = group.scope; at != 0; at = model_->scopes[at].parent) {
    const Scope& scope = model_->scopes[at];
    if (model_->scopes[scope.parent].network->members[scope.member].is_array) return scope.element;
  }
  return 0;
}

}  // namespace exadevs
