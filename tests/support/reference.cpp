#include "support/reference.hpp"

#include "support/hierarchy.hpp"

#include <algorithm>
#include <tuple>

namespace exadevs::test {
namespace {

using Node = Hierarchy::Node;

struct Leaf {
  const Node* node;
  Automaton state;
  Time last = {};
  Time next = {};
  /// What it sent in the current step, for the log.
  std::string sent = {};
  /// Under complete bags: the zero-time states whose outputs it has sent along in this step.
  int passed = 0;
};

struct Delivery {
  Time due;
  const Node* receiver;
  const Node* sender;
  /// Counts the sendings of the whole run.
  std::uint64_t serial;
  Letter letter;
};

std::string text_of(const std::vector<PortSpec>& ports, const Letter& letter, const Node& sender) {
  return ports[letter.port].name + '=' + to_text(letter.value) + '@' + sender.path;
}

class Reference {
 public:
  explicit Reference(const Blueprint& blueprint)
      : tree_(blueprint),
        feeds_(blueprint.feeds),
        until_(blueprint.until),
        semantics_(blueprint.semantics) {
    for (const Node* node : tree_.atomics()) {
      Leaf& atomic = atomics_.emplace_back(Leaf{node, *node->initial});
      atomic.state.initialize();
      atomic.next = atomic.state.sigma;
    }
  }

  Outcome run() {
    for (Time next = next_time(); !halt_ && !next.is_infinite() && next <= until_;
         next = next_time()) {
      step_ = next == now_ ? step_ + 1 : 0;
      now_ = next;
      step();
    }
    outcome_.end = halt_                       ? "halt at " + now_.to_string() + ": " + *halt_
                   : next_time().is_infinite() ? "passive at " + now_.to_string()
                                               : "until at " + until_.to_string();
    report();
    return outcome_;
  }

 private:
  Time next_time() const {
    Time next = Time::infinity();
    for (const Leaf& atomic : atomics_) next = std::min(next, atomic.next);
    for (const Delivery& delivery : in_flight_) next = std::min(next, delivery.due);
    for (const Blueprint::Feed& feed : feeds_) next = std::min(next, feed.time);
    return next;
  }

  /// The imminent atomic that SELECT picks below `node`, or null.
  const Node* select(const Node& node) const {
    if (node.network == nullptr) return atomics_[node.number].next == now_ ? &node : nullptr;
    std::map<std::string, const Node*> picks;
    std::set<std::string> imminent;
    std::vector<std::string> order = node.network->priority;
    for (std::size_t member = 0; member < node.children.size(); ++member) {
      const std::string& name = order.emplace_back(node.network->members[member].name);
      for (const Node* element : node.children[member]) {
        const Node* pick = select(*element);
        if (pick != nullptr && imminent.insert(name).second) picks[name] = pick;
      }
    }
    if (node.network->exceptions.contains(imminent))
      return picks[node.network->exceptions.at(imminent)];
    for (const std::string& name : order) {
      if (imminent.contains(name)) return picks[name];
    }
    return nullptr;
  }

  void step() {
    for (const Blueprint::Feed& feed : feeds_) {
      if (feed.time == now_) send(tree_.top(), feed.letter);
    }
    std::erase_if(feeds_, [&](const Blueprint::Feed& feed) { return feed.time == now_; });
    // Under classic semantics, an instant's first step only delivers what is due.
    const bool is_classic = semantics_ == Semantics::classic;
    const Node* selected = is_classic && step_ > 0 ? select(tree_.top()) : nullptr;
    std::vector<bool> fired;
    for (Leaf& atomic : atomics_) {
      fired.push_back(is_classic ? atomic.node == selected : atomic.next == now_);
      if (fired.back()) give_output(atomic);
    }

    for (const Delivery& output : take_bag(tree_.top())) {
      outcome_.outputs.push_back(
          stamp() + " => " + text_of(outputs_of(Species::mixer), output.letter, *output.sender));
      outcome_.log.push_back(outcome_.outputs.back());
    }
    for (Leaf& atomic : atomics_) {
      for (; atomic.passed > 0; --atomic.passed) transition(atomic, true, {});
      transition(atomic, fired[atomic.node->number], take_bag(*atomic.node));
    }
  }

  void give_output(Leaf& atomic) {
    for (Automaton ahead = atomic.state;; ++atomic.passed) {
      give_output(atomic, ahead);
      notice(ahead, *atomic.node);
      ahead.internal();
      if (semantics_ != Semantics::complete_bags || !ahead.sigma.is_zero()) return;
    }
  }

  void give_output(Leaf& atomic, const Automaton& state) {
    for (const Letter& letter : state.output()) {
      atomic.sent += " !" + text_of(outputs_of(atomic.state.species), letter, *atomic.node);
      send(*atomic.node, letter);
    }
    const std::optional<std::string> reason = state.halt_reason();
    if (reason) atomic.sent += " !halt=" + *reason + '@' + atomic.node->path;
    if (reason && !halt_) {
      halt_ = reason;
      outcome_.halted_by = atomic.node->path;
    }
  }

  void send(const Node& sender, const Letter& letter) {
    ++sendings_;
    for (const auto& [node, port, delay] : tree_.route(sender, letter))
      in_flight_.push_back({now_ + delay, node, &sender, sendings_, {port, letter.value}});
  }

  std::vector<Delivery> take_bag(const Node& receiver) {
    const auto first = std::partition(in_flight_.begin(), in_flight_.end(), [&](const auto& one) {
      return one.receiver != &receiver || one.due != now_;
    });
    std::vector<Delivery> bag(first, in_flight_.end());
    in_flight_.erase(first, in_flight_.end());
    const auto key = [&](const Delivery& one) {
      return std::tuple(one.letter.port, one.sender != &tree_.top(), one.sender->number,
                        one.serial);
    };
    std::sort(bag.begin(), bag.end(),
              [&](const auto& a, const auto& b) { return key(a) < key(b); });
    return bag;
  }

  void transition(Leaf& atomic, bool fired, const std::vector<Delivery>& deliveries) {
    if (!fired && deliveries.empty()) return;
    Automaton& state = atomic.state;
    std::string line = stamp() + ' ' + atomic.node->path;
    line += !fired ? " external" : deliveries.empty() ? " internal" : " confluent";
    line += std::exchange(atomic.sent, "");
    Bag bag;
    for (const Delivery& delivery : deliveries) {
      bag.push_back(delivery.letter);
      line += " ?" + text_of(inputs_of(state.species), delivery.letter, *delivery.sender);
    }

    const bool is_mixer = state.species == Species::mixer;
    notice(state, *atomic.node);
    if (is_mixer && fired && !bag.empty()) {
      state.confluent(bag);
    } else {
      if (fired) state.internal();
      std::optional<Time> elapsed;
      if (is_mixer || state.species == Species::scribe) elapsed = fired ? 0 : now_ - atomic.last;
      if (!bag.empty()) state.external(bag, elapsed);
    }
    atomic.last = now_;
    atomic.next = now_ + state.sigma;
    outcome_.log.push_back(line + " -> " + state.text());
  }

  void notice(Automaton& state, const Node& node) const {
    if (state.species == Species::mixer) state.notice(now_, node.path, node.index);
  }

  void report() {
    std::int64_t transitions = 0;
    for (const Leaf& atomic : atomics_) transitions += atomic.state.transitions;
    if (!atomics_.empty()) outcome_.results = {" transitions=" + std::to_string(transitions)};
    for (const Leaf& atomic : atomics_)
      outcome_.results.push_back(atomic.node->path + " state=" + atomic.state.text());
  }

  std::string stamp() const { return now_.to_string() + '#' + std::to_string(step_); }

  Hierarchy tree_;
  std::vector<Blueprint::Feed> feeds_;
  Time until_;
  Semantics semantics_;
  std::vector<Leaf> atomics_;
  std::vector<Delivery> in_flight_;
  std::uint64_t sendings_ = 0;
  Time now_;
  std::int64_t step_ = -1;
  std::optional<std::string> halt_;
  Outcome outcome_;
};

}  // namespace

Outcome run_reference(const Blueprint& blueprint) { return Reference(blueprint).run(); }

}  // namespace exadevs::test
