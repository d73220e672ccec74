#include <exadevs/core/detail/hash.hpp>
#include <exadevs/uncertainty/detail/arbiter.hpp>
#include <exadevs/uncertainty/detail/leaves.hpp>
#include <exadevs/uncertainty/detail/trails.hpp>

#include <map>

namespace exadevs::detail {
namespace {

/// Up to this many ways, each is a leaf of its own.
constexpr std::int64_t max_unfolded = 10'000;

/// Names the sets of output sequences that lead to each node, so that equal sets can be folded.
class Pasts {
 public:
  explicit Pasts(const Graph& graph) : graph_(graph) {
    count(false);
    if (leaves_ > max_unfolded) count(true);
  }

  const Time& leaves() const { return leaves_; }
  /// The name of what lies behind a node, itself included.
  std::uint64_t behind(Index node) const {
    if (!folds_) return node;
    const Graph::Entry& entry = graph_[node];
    const std::uint64_t before = entry.parent == none ? 0 : names_[entry.parent];
    return entry.head.outputs == 0 ? before : mix(before, entry.head.outputs);
  }

 private:
  void count(bool folds) {
    folds_ = folds;
    leaves_ = 0;
    names_.assign(graph_.size(), 0);
    std::vector<Time> counts(graph_.size());
    std::unordered_map<Index, std::map<std::uint64_t, Time>> arrivals;
    const auto pass_on = [&](Index node, const Time& count) {
      for (const Index child : graph_.children(node)) {
        const Index junction = graph_[child].junction;
        if (graph_.is_joined(junction)) {
          arrivals[junction][behind(child)] = count;
        } else {
          names_[child] = behind(child);
          counts[child] = count;
        }
      }
    };
    pass_on(none, 1);
    for (const Index node : graph_.order()) {
      if (graph_.is_joined(node)) {
        const auto parts = std::move(arrivals.extract(node).mapped());
        for (const auto& [name, count] : parts) {
          names_[node] = parts.size() == 1 ? name : mix(mix(names_[node], 1), name);
          counts[node] += count;
        }
      }
      if (graph_[node].head.ending != Ending::none) leaves_ += counts[node];
      pass_on(node, std::exchange(counts[node], {}));
    }
  }

  const Graph& graph_;
  bool folds_ = false;
  Time leaves_;
  std::vector<std::uint64_t> names_;
};

/// The outputs on the way to a node.
struct History {
  struct Output {
    std::string port;
    std::string text;
    std::size_t blanks;
  };
  /// A number whose range a later fork may still narrow.
  struct Pending {
    std::size_t number;
    Time form;
    Region region;
  };

  void settle(std::size_t number, const Interval& range) {
    ranges[number] ? ranges[number]->include(range) : void(ranges[number] = range);
  }

  std::vector<Output> outputs;
  /// Each output's time, and then the uncertain numbers in its value.
  std::vector<std::optional<Interval>> ranges;
  std::vector<Pending> pending;
  Index trail = none;
};

class LeafLister {
 public:
  explicit LeafLister(const Graph& graph)
      : graph_(graph), unknowns_(graph.problem.unknowns), pasts_(graph), trails_(graph) {}

  void list(const std::function<void(const Leaf&)>& visit) {
    pass_on(none, Region(unknowns_), {History()});
    for (const Index node : graph_.order()) {
      Arrivals arrivals = std::move(arrivals_.extract(node).mapped());
      std::vector<History> histories;
      for (auto& [name, part] : arrivals.parts)
        std::move(part.begin(), part.end(), std::back_inserter(histories));
      if (graph_[node].head.ending != Ending::none) {
        for (const History& history : histories) visit(leaf_of(node, history));
      }
      pass_on(node, arrivals.region, std::move(histories));
    }
  }

 private:
  struct Arrivals {
    Region region;
    /// By the name of what lies behind them.
    std::map<std::uint64_t, std::vector<History>> parts = {};
  };

  void pass_on(Index node, const Region& region, std::vector<History> histories) {
    const std::span<const Index> children = graph_.children(node);
    if (children.empty()) return;
    for (const Index child : children.first(children.size() - 1)) arrive(child, region, histories);
    arrive(children.back(), region, std::move(histories));
  }

  void arrive(Index node, Region region, std::vector<History> histories) {
    const Moment moment = graph_.moment(node);
    const Index junction = graph_[node].junction;
    enter(region, moment);
    for (History& history : histories) {
      history.trail = trails_.extend(history.trail, node);
      if (!moment.constraints.empty()) narrow_pending(history, moment);
      for (const Moment::Output& output : moment.outputs) add(history, output, moment, region);
    }
    region.keep([&](Symbol symbol) { return moment.alive.contains(symbol, unknowns_); });

    auto& parts = arrivals_.try_emplace(junction, Arrivals{std::move(region)}).first->second.parts;
    std::vector<History>& part = parts[pasts_.behind(node)];
    if (part.empty()) return part.swap(histories);
    for (std::size_t at = 0; at < part.size(); ++at) fold(part[at], histories.at(at));
  }

  void add(History& history, const Moment::Output& output, const Moment& moment,
           const Region& region) const {
    history.outputs.push_back({output.port, output.text, output.ranges.size()});
    const auto add_number = [&](const Time& form, const Interval& range) {
      history.ranges.emplace_back();
      History::Pending pending{history.ranges.size() - 1, form, region};
      if (!TimeAccess::is_uncertain(form) || is_settled(pending, moment.alive))
        return history.settle(pending.number, range);
      history.pending.push_back(std::move(pending));
    };
    add_number(moment.time, moment.when);
    for (std::size_t at = 0; at < output.ranges.size(); ++at)
      add_number(graph_.is_exact ? output.forms[at] : Time(), output.ranges[at]);
  }

  /// Forgets what cannot narrow it any more, and says whether that is everything.
  bool is_settled(History::Pending& pending, const Alive& alive) const {
    const auto is_alive = [&](Symbol symbol) { return alive.contains(symbol, unknowns_); };
    const auto is_own = [&](Symbol symbol) { return mentions(pending.form, symbol); };
    pending.region.keep([&](Symbol symbol) { return is_alive(symbol) || is_own(symbol); });
    const std::vector<Symbol>& related = pending.region.related();
    return std::ranges::none_of(terms_of(pending.form), is_alive, &Term::symbol) &&
           (std::ranges::none_of(related, is_own) || std::ranges::none_of(related, is_alive));
  }

  void narrow_pending(History& history, const Moment& moment) const {
    for (History::Pending& pending : std::exchange(history.pending, {})) {
      enter(pending.region, moment);
      if (is_settled(pending, moment.alive)) {
        history.settle(pending.number, pending.region.range(pending.form));
      } else {
        history.pending.push_back(std::move(pending));
      }
    }
  }

  static void fold(History& into, History& other) {
    for (std::size_t number = 0; number < other.ranges.size(); ++number) {
      if (const auto& range = other.ranges[number]) into.settle(number, *range);
    }
    for (History::Pending& pending : other.pending) {
      const auto is_same = [&pending](const History::Pending& known) {
        return known.number == pending.number && symbolic::same_form(known.form, pending.form) &&
               bytes_of(known.region) == bytes_of(pending.region);
      };
      if (std::ranges::none_of(into.pending, is_same)) into.pending.push_back(std::move(pending));
    }
  }

  Leaf leaf_of(Index node, History history) const {
    for (const History::Pending& pending : history.pending)
      history.settle(pending.number, pending.region.range(pending.form));
    std::vector<Interval> ranges;
    for (const auto& range : history.ranges) ranges.push_back(range.value());

    Leaf leaf{node,
              graph_[node].head.ending,
              graph_.moment(node).reason,
              {},
              trails_.witness(history.trail)};
    std::span<const Interval> rest = ranges;
    for (auto& [port, text, blanks] : history.outputs) {
      leaf.outputs.push_back(
          {std::move(port), fill_blanks(text, rest.subspan(1, blanks)), rest[0]});
      rest = rest.subspan(1 + blanks);
    }
    return leaf;
  }

  const Graph& graph_;
  const Unknowns& unknowns_;
  Pasts pasts_;
  Trails trails_;
  std::unordered_map<Index, Arrivals> arrivals_;
};

}  // namespace

Time count_leaves(const Graph& graph) { return Pasts(graph).leaves(); }

void list_leaves(const Graph& graph, const std::function<void(const Leaf&)>& visit) {
  const Arbiter arbiter(graph.problem.unknowns, std::nullopt);
  LeafLister(graph).list(visit);
}

}  // namespace exadevs::detail
