#include <exadevs/uncertainty/detail/candidates.hpp>

namespace exadevs::detail {
namespace {

class CandidateList {
 public:
  explicit CandidateList(const Region& region) : region_(region) {}

  /// Something is sure to be due by this time.
  const Time& horizon() const { return horizon_; }

  /// Null if `time` cannot be the next.
  Candidate* at(const Time& time) {
    if (time.is_infinite()) return nullptr;
    Interval range = region_.range(time);
    if (horizon_ < range.lower) return nullptr;
    if (range.upper < horizon_) {
      horizon_ = range.upper;
      std::erase_if(list, [this](const Candidate& one) { return horizon_ < one.range.lower; });
    }
    const Time form = range.is_point() ? range.lower : time;
    for (Candidate& candidate : list) {
      if (symbolic::same_form(candidate.time, form)) return &candidate;
    }
    return &list.emplace_back(Candidate{form, std::move(range)});
  }

  std::vector<Candidate> list;

 private:
  const Region& region_;
  Time horizon_ = Time::infinity();
};

}  // namespace

std::vector<Candidate> candidates_of(const Branch& branch, const Problem& problem) {
  CandidateList candidates(branch.region);
  for (AtomicId id = 0; id < branch.atomics.size(); ++id) {
    if (Candidate* candidate = candidates.at(branch.atomics[id].marks.due))
      candidate->due.atomics.push_back(id);
  }
  for (Index number = 0; number < branch.parcels.size(); ++number) {
    if (Candidate* candidate = candidates.at(branch.parcels[number].marks.due))
      candidate->due.parcels.push_back(number);
  }
  const Alive& alive = branch.alive;
  for (Index event = alive.next_event; event < problem.events.size(); ++event) {
    const Interval& declared = problem.time_of(event);
    if (candidates.horizon() < declared.lower) break;
    if (!alive.awaits(event)) continue;
    Candidate* candidate =
        candidates.at(declared.is_point() ? declared.lower : unknown(Unknowns::time_of(event)));
    if (candidate != nullptr) candidate->due.events.push_back(event);
  }

  std::vector<Candidate>& list = candidates.list;
  const auto only_event = [](const Due& due) {
    return due.atomics.empty() && due.parcels.empty() && due.events.size() == 1 ? due.events[0]
                                                                                : none;
  };
  for (std::size_t at = 1; at < list.size(); ++at) {
    const Index event = only_event(list[at].due);
    list[at].follows_twin =
        event != none && problem.events[event].is_twin && only_event(list[at - 1].due) == event - 1;
  }
  return std::move(list);
}

Collision collision_among(const std::vector<Candidate>& candidates) {
  if (candidates.size() < 2) return Collision::none;
  // Of those that may come equally early, a scheduled one is listed first.
  const Candidate& first = *std::min_element(candidates.begin(), candidates.end(),
                                             [](const Candidate& a, const Candidate& b) {
                                               return Bound{-b.range.lower, b.range.lower_open} <
                                                      Bound{-a.range.lower, a.range.lower_open};
                                             });
  return first.due.atomics.empty() && first.due.parcels.empty() ? Collision::input
                                                                : Collision::scheduled;
}

}  // namespace exadevs::detail
