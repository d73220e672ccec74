#include <exadevs/core/detail/network.hpp>
#include <exadevs/text/detail/suggest.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <map>

namespace exadevs::detail {
namespace {

std::uint64_t new_serial() {
  static std::atomic<std::uint64_t> last = 0;
  return ++last;
}

bool belongs(const Network& network, const End& end) {
  if (end.member == none) return end.serial == network.serial;
  return end.member < network.members.size() && network.members[end.member].serial == end.serial;
}

std::string label(const Network& network, const Terminal& terminal) {
  const End& end = terminal.end;
  std::string owner = terminal.owner;
  if (end.member == none) return terminal.name;
  if (belongs(network, end) && (end.first != 0 || end.count != network.members[end.member].count)) {
    owner += end.count == 1 ? fmt::format("[{}]", end.first)
                            : fmt::format("[{}:{}]", end.first, end.first + end.count);
  }
  return owner + '.' + terminal.name;
}

std::string fault_of_end(const Network& network, const Terminal& terminal, bool is_source) {
  const End& end = terminal.end;
  if (!belongs(network, end)) {
    return fmt::format("'{}' is not a port of this model or of one of its components",
                       label(network, terminal));
  }
  if (end.member == none) {
    if (end.is_output != is_source) return "";
    return is_source ? "a model's own output cannot be a source"
                     : "a model's own input cannot be a destination";
  }
  const Member& member = network.members[end.member];
  if (!end.in_bounds) {
    return fmt::format("an index or a slice is out of bounds; '{}' has {} elements", member.name,
                       member.count);
  }
  if (end.is_output == is_source) return "";
  return is_source ? "a component's input cannot be a source"
                   : "a component's output cannot be a destination";
}

std::string fault_of_coupling(const Network& network, const Terminal& from, const Terminal& to,
                              Pattern pattern, const Time& delay) {
  if (std::string fault = fault_of_end(network, from, true); !fault.empty()) return fault;
  if (std::string fault = fault_of_end(network, to, false); !fault.empty()) return fault;
  if (delay.is_negative() || delay.is_infinite()) {
    return "the delay must be finite and not negative, but is " + delay.to_string();
  }
  if (pattern == Pattern::pairwise && from.end.count != to.end.count) {
    return fmt::format("a pairwise coupling needs as many senders as receivers, not {} and {}",
                       from.end.count, to.end.count);
  }
  if (pattern == Pattern::addressed && to.end.member == none) {
    return "an addressed coupling must lead to an array";
  }
  return "";
}

std::string fault_of_ports(const Interface& interface) {
  for (const auto* ports : {&interface.inputs, &interface.outputs}) {
    std::vector<std::string_view> names;
    for (const PortInfo& port : *ports) names.emplace_back(port.name);
    std::sort(names.begin(), names.end());
    if (!names.empty() && names.front().empty()) return "a port has no name";
    if (auto twin = std::adjacent_find(names.begin(), names.end()); twin != names.end()) {
      return fmt::format("two ports are called '{}'", *twin);
    }
  }
  return "";
}

bool same_ports(const std::vector<PortInfo>& a, const std::vector<PortInfo>& b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                    [](const PortInfo& x, const PortInfo& y) {
                      return x.name == y.name && *x.type->id == *y.type->id;
                    });
}

std::string fault_of_member(const Member& member) {
  if (member.name.empty() || member.name.find_first_of(".[]") != std::string::npos) {
    return "a name must not be empty or contain '.', '[' or ']'";
  }
  for (const auto& element : member.networks) {
    if (!same_ports(element->interface->inputs, member.interface->inputs) ||
        !same_ports(element->interface->outputs, member.interface->outputs)) {
      return "its elements have different ports";
    }
  }
  return fault_of_ports(*member.interface);
}

}  // namespace

Network::~Network() {
  thread_local std::vector<std::shared_ptr<const Network>>* pending = nullptr;
  std::vector<std::shared_ptr<const Network>> own;
  auto& doomed = pending != nullptr ? *pending : own;
  for (Member& member : members) {
    std::move(member.networks.begin(), member.networks.end(), std::back_inserter(doomed));
  }
  if (pending != nullptr) return;
  pending = &own;
  while (!own.empty()) {
    const auto last = std::move(own.back());
    own.pop_back();
  }
  pending = nullptr;
}

NetworkBuilder::NetworkBuilder(std::shared_ptr<const Interface> interface)
    : network_(std::make_shared<Network>()) {
  network_->serial = new_serial();
  network_->fault = fault_of_ports(*interface);
  network_->interface = std::move(interface);
}

Network& NetworkBuilder::edit() {
  if (network_.use_count() > 1) network_ = std::make_shared<Network>(*network_);
  return *network_;
}

void NetworkBuilder::complain(const std::string& fault) {
  if (network_->fault.empty()) edit().fault = fault;
}

Selection NetworkBuilder::add(Member member) {
  if (const std::string fault = fault_of_member(member); !fault.empty()) {
    complain(fmt::format("bad component '{}': {}", member.name, fault));
  }
  member.serial = new_serial();
  const Selection all{static_cast<Index>(network_->members.size()), member.serial, 0, member.count};
  edit().members.push_back(std::move(member));
  return all;
}

void NetworkBuilder::couple(const Terminal& from, const Terminal& to, Pattern pattern,
                            const Time& delay) {
  if (const std::string fault = fault_of_coupling(*network_, from, to, pattern, delay);
      !fault.empty()) {
    return complain(fmt::format("bad coupling {} -> {}: {}", label(*network_, from),
                                label(*network_, to), fault));
  }
  if (pattern == Pattern::pairwise && to.end.count == 1) pattern = Pattern::all;
  if (from.end.count != 0 && (to.end.count != 0 || pattern == Pattern::addressed)) {
    edit().couplings.push_back({from.end, to.end, pattern, delay});
  }
}

std::vector<Index> NetworkBuilder::members_named(const std::vector<std::string>& names) {
  std::map<std::string, Index> known;
  for (const Member& member : network_->members)
    known.emplace(member.name, static_cast<Index>(&member - network_->members.data()));
  std::vector<Index> members;
  for (const std::string& name : names) {
    if (const auto found = known.find(name); found != known.end()) {
      members.push_back(found->second);
      continue;
    }
    std::vector<std::string> all;
    for (const Member& member : network_->members) all.push_back(member.name);
    complain(fmt::format("select names '{}', which is not a component.{}", name,
                         text::suggestion(name, all)));
    return {};
  }
  return members;
}

void NetworkBuilder::select(const std::vector<std::string>& order) {
  std::vector<Index> members = members_named(order);
  edit().priority = std::move(members);
}

void NetworkBuilder::select_if(const std::vector<std::string>& imminent,
                               const std::string& chosen) {
  const auto position = std::find(imminent.begin(), imminent.end(), chosen);
  if (position == imminent.end())
    return complain(
        fmt::format("select_if chooses '{}', which is not among its imminent components", chosen));
  std::vector<Index> members = members_named(imminent);
  if (members.empty()) return;
  const Index winner = members[position - imminent.begin()];
  std::sort(members.begin(), members.end());
  members.erase(std::unique(members.begin(), members.end()), members.end());
  edit().flags.push_back({std::move(members), winner});
}

}  // namespace exadevs::detail
