#include <exadevs/core/detail/routes.hpp>
#include <exadevs/core/detail/share.hpp>

#include <algorithm>
#include <tuple>

namespace exadevs::detail {
namespace {

/// A longer list of targets stays in its fan, where all its senders share it.
constexpr Index max_copied_targets = 8;

struct Source {
  Span span;
  const Bundle* bundle;
};

class RouteBuilder {
 public:
  RouteBuilder(const Share& share, Routes& routes)
      : share_(share), model_(share.model()), routes_(routes) {}

  void run() {
    for (const Bundle& bundle : model_.bundles) {
      const bool sends = share_.sends(bundle);
      for (Index fan = bundle.direct.first; fan < bundle.last_fan; ++fan)
        add_fan(model_.fans[fan], sends);
      for (const Span& span : model_.spans_in(bundle.sources)) {
        if (span.group == none) {
          active_.push_back({span, &bundle});
        } else if (!share_.nodes_of(span).empty()) {
          sources_.push_back({span, &bundle});
        }
      }
    }

    routes_.outside_route = add_route(model_.interface().inputs.size());

    std::sort(sources_.begin(), sources_.end(), [](const Source& a, const Source& b) {
      return a.span.atomics.first > b.span.atomics.first;
    });
    for (Index group = 0; group < model_.groups.size(); ++group) {
      if (share_.pool_of_group(group) == none) continue;
      share_.placement().for_each_run(model_.groups[group].atomics, [&](Range part, Index rank) {
        while (rank == share_.rank() && !part.empty()) part.first = add_segment(group, part);
        return true;
      });
    }
    for (const Index start : starts_)
      routes_.starts.push_back(start == none ? nullptr : &routes_.hops[start]);
  }

 private:
  void add_fan(const Fan& fan, bool sends) {
    LocalFan local{.is_delayed = fan.delay != 0, .target = fan.targets.first};
    if (fan.kind == Fan::Kind::branch) {
      local.reach = LocalFan::Reach::branch;
      local.width = fan.targets.size();
    } else if (fan.kind == Fan::Kind::pair || fan.kind == Fan::Kind::pick) {
      find_elements(fan, local);
    } else {
      find_targets(fan, sends, local);
    }
    routes_.fans.push_back(local);
  }

  void find_elements(const Fan& fan, LocalFan& local) const {
    const Span& target = model_.spans[fan.targets.first];
    local.reach =
        fan.kind == Fan::Kind::pair ? LocalFan::Reach::partner : LocalFan::Reach::addressed;
    local.width = target.atomics.size();
    local.first_sender = model_.spans[model_.bundles[fan.bundle].sources.first].atomics.first;
    local.port = target.port;
    local.near_node = share_.nodes_of(target).first;
    share_.placement().for_each_run(target.atomics, [&](Range part, Index rank) {
      if (rank == share_.rank())
        local.near = {part.first - target.atomics.first, part.last - target.atomics.first};
      return rank != share_.rank();
    });
  }

  void find_targets(const Fan& fan, bool sends, LocalFan& local) {
    local.targets.first = size(routes_.targets);
    local.ranks.first = size(routes_.ranks);
    if (fan.kind == Fan::Kind::halt) routes_.targets.push_back({outside_node, 1, halt_port, 0});
    if (fan.kind == Fan::Kind::exit) {
      // Every rank reads the inputs, so only one may pass them straight to an output.
      if (!model_.from_outside(model_.bundles[fan.bundle]) || share_.rank() == 0) {
        for (const Span& span : model_.spans_in(fan.targets))
          routes_.targets.push_back({outside_node, 1, span.port, 0});
      }
    } else if (fan.kind == Fan::Kind::spread) {
      for (const Span& span : model_.spans_in(fan.targets))
        add_target(routes_.targets, local.targets.first, share_.nodes_of(span), span.port);
    }
    if (sends) {
      for (const Index rank : share_.other_ranks(fan)) routes_.ranks.push_back(rank);
    }
    local.targets.last = size(routes_.targets);
    local.ranks.last = size(routes_.ranks);
  }

  /// Adds the longest segment at the start of `own` and returns where it ends.
  AtomicId add_segment(Index group, Range own) {
    for (; !sources_.empty() && sources_.back().span.atomics.first <= own.first;
         sources_.pop_back()) {
      active_.push_back(sources_.back());
    }
    std::erase_if(active_,
                  [&](const Source& source) { return source.span.atomics.last <= own.first; });
    segment_ = own;
    if (!sources_.empty()) end_segment_by(sources_.back().span.atomics.first);
    for (const Source& source : active_) end_segment_by(source.span.atomics.last);
    const Index route = add_route(model_.groups[group].member->interface->outputs.size());
    routes_.segments.push_back({group, segment_, route});
    return segment_.last;
  }

  void end_segment_by(AtomicId id) { segment_.last = std::min(segment_.last, id); }

  Index add_route(std::size_t ports) {
    const Index route = size(starts_);
    std::sort(active_.begin(), active_.end(), [](const Source& a, const Source& b) {
      return std::tie(a.span.port, a.bundle) < std::tie(b.span.port, b.bundle);
    });
    auto source = active_.begin();
    for (Index port = 0; port < ports; ++port) {
      const Index start = size(routes_.hops);
      for (; source != active_.end() && source->span.port == port; ++source) {
        const Range fans = source->bundle->direct;
        for (Index fan = fans.first; fan < fans.last; ++fan) {
          const Index first = size(routes_.hops);
          add_hops(fan, source->span);
          if (first != size(routes_.hops)) routes_.hops[first].fan = fan;
        }
      }
      starts_.push_back(size(routes_.hops) == start ? none : start);
      if (starts_.back() == none) continue;
      routes_.hops.back().is_last = true;
      routes_.hops.back().is_only = size(routes_.hops) == start + 1;
    }
    return route;
  }

  void add_hops(Index number, const Span& source) {
    const Fan& fan = model_.fans[number];
    const LocalFan& local = routes_.fans[number];
    if (fan.delay == 0 && fan.kind == Fan::Kind::pair &&
        add_partner_hop(source, model_.spans[fan.targets.first]))
      return;
    const bool is_plain = fan.kind == Fan::Kind::spread && fan.delay == 0 && local.ranks.empty();
    if (is_plain && local.targets.size() <= max_copied_targets) {
      routes_.hops.insert(routes_.hops.end(), routes_.targets.begin() + local.targets.first,
                          routes_.targets.begin() + local.targets.last);
    } else {
      routes_.hops.push_back({0, 0, 0, 0});
    }
  }

  /// Ends the segment where its partners' run ends. False if that run is another rank's.
  bool add_partner_hop(const Span& source, const Span& target) {
    const Placement& placement = share_.placement();
    const AtomicId sender = segment_.first;
    const AtomicId partner = target.atomics.first + (sender - source.atomics.first);
    const Placement::Run& run = placement.run_of(partner);
    end_segment_by(sender + std::min(run.last() - partner, segment_.size()));
    if (run.rank != share_.rank()) return false;
    const NodeId from = share_.node_of(source.group, sender, placement.run_of(sender));
    routes_.hops.push_back(
        {share_.node_of(target.group, partner, run) - from, 1, target.port, none});
    return true;
  }

  template <class List>
  static Index size(const List& list) {
    return static_cast<Index>(list.size());
  }

  const Share& share_;
  const FlatModel& model_;
  Routes& routes_;
  /// The sources not reached yet, in descending order of id, and those that cover the segment.
  std::vector<Source> sources_;
  std::vector<Source> active_;
  Range segment_;
  std::vector<Index> starts_;
};

}  // namespace

void add_target(std::vector<Hop>& targets, Index first, Range nodes, Index port) {
  if (nodes.empty()) return;
  if (targets.size() > first && targets.back().port == port &&
      targets.back().first + targets.back().count == nodes.first) {
    targets.back().count += nodes.size();
  } else {
    targets.push_back({nodes.first, nodes.size(), port, 0});
  }
}

Routes::Routes(const Share& share) { RouteBuilder(share, *this).run(); }

}  // namespace exadevs::detail
