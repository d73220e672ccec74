#include <exadevs/core/detail/codec.hpp>
#include <exadevs/core/error.hpp>
#include <exadevs/text/error.hpp>
#include <exadevs/uncertainty/detail/expander.hpp>

#include <fmt/core.h>

// A task is the bytes of a branch, which are empty before the start, and then how far its children
// have been found, if any have.
namespace exadevs::detail {
namespace {

/// Under bounds, a longer time gets an unknown of its own, or times would grow with every instant.
constexpr std::size_t max_terms_in_time = 2;
/// A reply has no more children than this, so that limits are checked between tasks.
constexpr std::size_t max_children = 256;
constexpr std::size_t max_variants_kept = 64;

Due joined(const std::vector<Candidate>& candidates, const std::vector<Index>& chosen,
           const Problem& problem) {
  Due due;
  for (const Index number : chosen) {
    const Due& more = candidates[number].due;
    due.atomics.insert(due.atomics.end(), more.atomics.begin(), more.atomics.end());
    due.parcels.insert(due.parcels.end(), more.parcels.begin(), more.parcels.end());
    due.events.insert(due.events.end(), more.events.begin(), more.events.end());
  }
  std::ranges::sort(due.parcels);
  std::ranges::sort(due.events, {}, [&](Index event) { return problem.events[event].row; });
  return due;
}

/// Of equal times, the one that lets the older unknowns be forgotten.
Time simplest(const std::vector<Candidate>& candidates, const std::vector<Index>& chosen) {
  for (const Index number : chosen) {
    if (!TimeAccess::is_uncertain(candidates[number].time)) return candidates[number].time;
  }
  return candidates[chosen.back()].time;
}

}  // namespace

bool Expander::Part::narrow(const Constraint& constraint) {
  const Region::Effect effect = region.constrain(constraint);
  if (effect == Region::Effect::narrowed) constraints.push_back(constraint);
  return effect != Region::Effect::impossible;
}

Expander::Expander(const ModelEntry& entry, const Arguments& arguments, const Problem& problem,
                   const ExploreOptions& options, Job& group)
    : entry_(entry),
      arguments_(arguments),
      problem_(problem),
      options_(options),
      is_exact_(options.method == ExploreOptions::Method::exact),
      group_(group),
      arbiter_(problem.unknowns,
               is_exact_ ? std::nullopt : std::optional(options.max_branches_per_step)),
      branch_(problem.unknowns),
      offspring_(problem, options) {}

std::string Expander::first_task() {
  Writer task;
  task.put_text({});
  return std::string(task.view());
}

void Expander::expand(std::string_view task, Writer& reply) {
  const auto fail = [&reply, start = reply.size()](Reply kind, const char* message) {
    reply.truncate(start);
    reply.put(kind);
    reply.put_text(message);
  };
  try {
    Reader in(task);
    const std::string_view branch = in.get_text();
    is_start_ = branch.empty();
    if (is_start_) {
      branch_ = Branch(problem_.unknowns);
      candidates_.clear();
    } else {
      branch_.load(branch);
      candidates_ = candidates_of(branch_, problem_);
    }
    load_progress(in);
    offspring_.begin(branch_, collision_among(candidates_));
    offspring_.finish(expand_parts() ? std::string() : task_for_rest(branch), reply);
  } catch (const InputError& error) {
    fail(Reply::input_error, error.what());
  } catch (const std::bad_alloc&) {
    fail(Reply::model_error, "a group ran out of memory");
  } catch (const std::exception& error) {
    fail(Reply::model_error, error.what());
  }
}

void Expander::load_progress(Reader in) {
  parts_.clear();
  next_first_ = in.empty() ? 0 : in.get<Index>();
  while (!in.empty()) {
    Part& part = parts_.emplace_back(Part{Region(problem_.unknowns)});
    part.region.load(in);
    auto rest = std::tie(part.constraints, part.next, part.decided);
    decode(in, rest);
  }
}

std::string Expander::task_for_rest(std::string_view branch) const {
  Writer task;
  task.put_text(branch);
  task.put(next_first_);
  for (const Part& part : parts_) {
    part.region.save(task);
    encode(task, std::tie(part.constraints, part.next, part.decided));
  }
  return std::string(task.view());
}

bool Expander::expand_parts() {
  while (!parts_.empty() || next_first_ <= candidates_.size()) {
    if (parts_.empty()) {
      open_part(next_first_++);
      continue;
    }
    if (offspring_.count() >= max_children) return false;
    Part part = std::move(parts_.back());
    parts_.pop_back();
    if (is_start_) {
      start(part);
    } else if (part.next.empty()) {
      end_run(part);
    } else if (place_candidates(part)) {
      play(part);
    }
  }
  return true;
}

void Expander::open_part(Index first) {
  if (first == candidates_.size()) {
    if (is_start_ || !options_.until.is_infinite()) parts_.push_back({branch_.region});
  } else if (!candidates_[first].follows_twin) {
    Part part{branch_.region, {}, {first}};
    if (options_.until.is_infinite() ||
        part.narrow(not_after(candidates_[first].time, options_.until)))
      parts_.push_back(std::move(part));
  }
}

/// Follows the inputs for which the other candidates come later, and sets aside those where one
/// ties.
bool Expander::place_candidates(Part& part) {
  const Index first = part.next.front();
  const Time& now = candidates_[first].time;
  while (part.decided < candidates_.size()) {
    const Index number = part.decided++;
    if (number == first) continue;
    const Candidate& other = candidates_[number];
    const Constraint later = before(now, other.time);
    const bool may_tie = number > first && (!other.follows_twin || part.next.back() == number - 1);
    if (may_tie && part.region.range(later.form).contains(0)) {
      Part& tie = parts_.emplace_back(part);
      tie.next.push_back(number);
      if (!tie.narrow({later.form}) || !tie.narrow({-later.form})) parts_.pop_back();
    }
    if (!part.narrow(later)) return false;
  }
  return true;
}

void Expander::end_run(Part& part) {
  for (const Candidate& candidate : candidates_) {
    if (!part.narrow(before(options_.until, candidate.time))) return;
  }
  offspring_.add_end_of_run(part.constraints);
}

void Expander::play(Part& part) {
  const auto& [stage, symbols] = variant();
  Time now = simplest(candidates_, part.next);
  if (!is_exact_) {
    // Whatever the orders have forgotten, no elapsed time is negative.
    for (const Branch::Atomic& atomic : branch_.atomics) {
      if (atomic.marks.since && !part.narrow(before(*atomic.marks.since, now))) return;
    }
  }
  if (!is_exact_ && terms_of(now).size() > max_terms_in_time) {
    arbiter_.begin(part.region);
    const Time sum = std::exchange(now, arbiter_.enclose("now", {now}, arbiter_.range(now), false));
    adopt_enclosed(part);
    part.region.confine(now - sum, {});
  }
  arbiter_.begin(part.region);
  const Due due = joined(candidates_, part.next, problem_);
  Scene& scene = stage->run(branch_, now, due);
  rounds_ += stage->take_rounds();
  if (scene.stop && forks(part, *scene.stop, stage.get(), now)) return;
  adopt_enclosed(part);
  offspring_.add({part.region, part.constraints, now, due, scene, *stage, symbols});
}

/// Each rank builds the whole model here, since a factory's questions have no order across ranks.
void Expander::start(Part& part) {
  arbiter_.begin(part.region);
  std::unique_ptr<Stage> stage;
  try {
    stage = build(alone_);
  } catch (...) {
    if (arbiter_.stop && arbiter_.stop->shown.empty() && forks(part, *arbiter_.stop, nullptr, {}))
      return;
    throw;
  }
  Scene& scene = stage->start();
  if (scene.stop && forks(part, *scene.stop, stage.get(), {})) return;
  adopt_enclosed(part);
  Writer variant = problem_.unknowns.writer();
  part.region.save(variant);
  branch_.variant = variant.view();
  if (!is_exact_) branch_.depth = 0;
  offspring_.add({part.region, part.constraints, {}, {}, scene, *stage, part.region.symbols()});
}

void Expander::adopt_enclosed(Part& part) {
  for (const Region::Own& unknown : arbiter_.enclosed) part.region.declare(unknown);
}

/// Sets the part aside once for each answer, to be run again. False for a model's fault.
bool Expander::forks(Part& part, const Stop& stop, const Stage* stage, const Time& now) {
  if (stop.kind == Stop::Kind::fault) return false;
  if (stop.kind == Stop::Kind::bad_input)
    throw InputError("an uncertain input has a value that its port cannot take: " + stop.text);
  if (stop.kind == Stop::Kind::not_linear) {
    const char* advice =
        !is_exact_ ? "Its results have no known bounds; apply_monotone gives them to C++ code"
        : stop.has_bounds
            ? "Use --method bounds, which gives a superset of the tree"
            : "Use --method bounds; C++ code must then compute it through apply_monotone";
    const std::string cause = fmt::format("it {}, which is not linear. {}", stop.text, advice);
    if (stop.model() == outside) throw ModelError("the top model, while it is built: " + cause);
    throw ModelError(
        stage->model().fault_text(stop.model(), part.region.range(now).to_string(), cause));
  }

  for (const Region::Own& unknown : stop.enclosed) part.region.declare(unknown);
  const auto add = [&](std::initializer_list<Constraint> answer) {
    Part child = part;
    if (std::ranges::all_of(answer, [&](const Constraint& one) { return child.narrow(one); }))
      parts_.push_back(std::move(child));
  };
  const Time& form = stop.form;
  add({{-form, stop.kind == Stop::Kind::sign}});
  if (stop.kind == Stop::Kind::sign) add({{form}, {-form}});
  add({{form, true}});
  return true;
}

std::unique_ptr<Stage> Expander::build(Job& job) {
  arbiter_.locate = [] { return BeatPosition{0, none, outside}; };
  const Arguments arguments = problem_.bind(arguments_, [this](Symbol symbol) {
    const Time value = unknown(symbol);
    const Interval range = arbiter_.range(value);
    return range.is_point()                     ? range.lower
           : problem_.unknowns.is_whole(symbol) ? arbiter_.split(value)
                                                : value;
  });
  return std::make_unique<Stage>(entry_.build(arguments), problem_, options_, job, arbiter_);
}

const Expander::Variant& Expander::variant() {
  if (const auto known = variants_.find(branch_.variant); known != variants_.end())
    return known->second;
  if (variants_.size() == max_variants_kept) variants_.clear();
  Region region(problem_.unknowns);
  Reader in = problem_.unknowns.reader(branch_.variant);
  region.load(in);
  arbiter_.begin(region);
  Variant variant{build(group_), region.symbols()};
  return variants_.emplace(branch_.variant, std::move(variant)).first->second;
}

}  // namespace exadevs::detail
