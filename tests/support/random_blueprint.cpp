#include "support/blueprint.hpp"
#include "support/hierarchy.hpp"

#include <random>

namespace exadevs::test {
namespace {

using End = Blueprint::End;
using Member = Blueprint::Member;
using Pattern = Blueprint::Pattern;

constexpr std::size_t max_depth = 3;
/// Paths multiply in a hierarchy; this keeps the reference quick.
constexpr std::size_t max_destinations = 40;

class Generator {
 public:
  Generator(std::uint64_t seed, std::size_t size) : random_(seed), size_(size) {}

  Blueprint run() {
    add_network(0, 1);
    const Hierarchy tree(blueprint_);
    for (std::size_t network = blueprint_.networks.size(); network-- > 0;) {
      const std::size_t members = blueprint_.networks[network].members.size();
      for (std::size_t left = (members + 1) * density_; left > 0; --left)
        try_coupling(blueprint_.networks[network], tree);
    }
    for (std::size_t left = below(8); left > 0; --left) add_feed();
    if (percent(30)) blueprint_.until = some_time() + some_time() + some_time() + 1;
    if (percent(40))
      blueprint_.semantics = percent(50) ? Semantics::classic : Semantics::complete_bags;
    for (Blueprint::Network& network : blueprint_.networks) add_select(network);
    return blueprint_;
  }

 private:
  std::size_t below(std::size_t count) { return random_() % count; }
  bool percent(std::size_t chance) { return below(100) < chance; }
  Pace any_pace() { return static_cast<Pace>(below(static_cast<std::size_t>(Pace::primes))); }
  Time some_time() { return duration_of(pace_, random_()); }

  /// `copies` is how many instances the network will have.
  std::size_t add_network(std::size_t depth, std::size_t copies) {
    const std::size_t number = blueprint_.networks.size();
    blueprint_.networks.emplace_back();
    const std::size_t members = depth == 0 ? size_ + below(5 * size_) : below(4);
    for (std::size_t at = 0; at < members; ++at) {
      Member member{.name = "m" + std::to_string(at), .is_array = percent(45)};
      if (member.is_array) member.count = percent(40) ? addresses_ : below(7);
      const std::size_t total = copies * member.count;
      if (depth < max_depth && total <= 6 && percent(40)) {
        const bool differ = member.count > 1 && percent(50);
        for (std::size_t left = differ ? member.count : 1; left > 0; --left)
          member.networks.push_back(add_network(depth + 1, std::max(total, copies)));
      } else {
        add_automata(member);
      }
      blueprint_.networks[number].members.push_back(member);
    }
    return number;
  }

  void add_automata(Member& member) {
    const auto species = halts_ && percent(25) ? Species::halter : static_cast<Species>(below(4));
    for (std::size_t left = member.count > 1 && percent(80) ? member.count : 1; left > 0; --left) {
      const Pace pace = mixes_paces_ && percent(30) ? any_pace() : pace_;
      const bool changes = percent(20) && std::exchange(has_new_scale_, false);
      member.automata.push_back({species, random_(), static_cast<int>(6 + below(20)), pace,
                                 changes ? Pace::primes : pace, addresses_,
                                 delays_letters_ && percent(50)});
    }
  }

  End any_end(const Blueprint::Network& network, bool is_source, Payload& payload) {
    End end;
    const std::vector<PortSpec>* ports =
        is_source ? &inputs_of(Species::mixer) : &outputs_of(Species::mixer);
    if (const std::size_t at = below(network.members.size() + 1); at < network.members.size()) {
      const Member& member = network.members[at];
      const Species species = member.automata.empty() ? Species::mixer : member.automata[0].species;
      ports = is_source ? &outputs_of(species) : &inputs_of(species);
      end = {at, 0, member.count};
      if (member.count > 1 && percent(50)) narrow(end, 1 + below(member.count));
    }
    end.port = below(ports->size());
    payload = (*ports)[end.port].payload;
    return end;
  }

  void narrow(End& end, std::size_t count) {
    end.first += below(end.count - count + 1);
    end.count = count;
  }

  void try_coupling(Blueprint::Network& network, const Hierarchy& tree) {
    Blueprint::Coupling coupling;
    auto& [from, to, pattern, delay] = coupling;
    for (Payload sent{}, taken = Payload::text; sent != taken;) {
      from = any_end(network, true, sent);
      to = any_end(network, false, taken);
    }
    if (to.member && to.count >= addresses_ && percent(to.count > 1 ? 35 : 10)) {
      pattern = Pattern::addressed;
      narrow(to, addresses_);
    } else if (const std::size_t pairs = std::min(from.count, to.count);
               pairs > 0 && percent(pairs > 1 ? 65 : 10)) {
      pattern = Pattern::pairwise;
      narrow(from, pairs);
      narrow(to, pairs);
    }
    if (percent(delayed_percent_)) delay = some_time();
    if (delayed_percent_ == 100 && delay.is_zero()) delay = 1;
    network.couplings.push_back(coupling);
    if (!is_well_formed(tree)) network.couplings.pop_back();
  }

  bool is_well_formed(const Hierarchy& tree) const {
    const auto is_modest = [&](const Hierarchy::Node& sender, std::size_t ports,
                               std::optional<std::size_t> address) {
      for (std::size_t port = 0; port < ports; ++port) {
        if (tree.route(sender, {port, {}, address}).size() > max_destinations) return false;
      }
      return true;
    };
    try {
      for (const Hierarchy::Node* atomic : tree.atomics()) {
        for (std::size_t address = 0; address < addresses_; ++address) {
          if (!is_modest(*atomic, outputs_of(atomic->initial->species).size(), address))
            return false;
        }
      }
      return is_modest(tree.top(), inputs_of(Species::mixer).size(), std::nullopt);
    } catch (const Hierarchy::IllFormed&) {
      return false;
    }
  }

  void add_select(Blueprint::Network& network) {
    for (const Member& member : network.members) {
      const auto place = static_cast<std::ptrdiff_t>(below(network.priority.size() + 1));
      if (percent(50)) network.priority.insert(network.priority.begin() + place, member.name);
      std::set<std::string> imminent{member.name};
      for (std::size_t left = 1 + below(2); left > 0; --left)
        imminent.insert(network.members[below(network.members.size())].name);
      if (imminent.size() > 1 && percent(50)) network.exceptions[imminent] = member.name;
    }
  }

  void add_feed() {
    const std::size_t port = below(inputs_of(Species::mixer).size());
    const auto number = static_cast<int>(below(100));
    const std::vector<Value> values{std::int64_t{number}, "fed" + std::to_string(number),
                                    std::vector{number, -1}};
    const auto payload = static_cast<std::size_t>(inputs_of(Species::mixer)[port].payload);
    blueprint_.feeds.push_back({some_time() + some_time(), {port, values[payload]}});
  }

  std::mt19937_64 random_;
  std::size_t size_;
  // The character of this model.
  Pace pace_ = percent(30) ? Pace::ties : any_pace();
  bool mixes_paces_ = percent(30);
  bool has_new_scale_ = percent(40);
  bool delays_letters_ = percent(40);
  bool halts_ = percent(20);
  std::size_t addresses_ = 1 + below(5);
  std::size_t density_ = 1 + below(4);
  std::size_t delayed_percent_ = std::vector<std::size_t>{0, 25, 25, 60, 100}[below(5)];
  Blueprint blueprint_;
};

}  // namespace

Blueprint random_blueprint(std::uint64_t seed, std::size_t size) {
  return Generator(seed, size).run();
}

}  // namespace exadevs::test
