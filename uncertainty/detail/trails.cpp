#include <exadevs/uncertainty/detail/trails.hpp>

#include <map>

namespace exadevs::detail {
namespace {

ExactInput input_with(const std::map<Symbol, Time>& values, const Problem& problem) {
  const auto value_of = [&](Symbol symbol) {
    const auto& [range, is_whole] = problem.unknowns.declared[symbol];
    const auto chosen = values.find(symbol);
    return chosen != values.end() ? chosen->second : sample_of(range, is_whole);
  };
  ExactInput input;
  input.events.resize(problem.events.size());
  for (Index number = 0; number < problem.events.size(); ++number) {
    const Problem::Event& event = problem.events[number];
    input.events[event.row] = {value_of(Unknowns::time_of(number)), event.port,
                               event.value == Problem::Event::Value::known
                                   ? event.number
                                   : value_of(Unknowns::value_of(number)).to_string()};
  }
  for (std::size_t number = 0; number < problem.parameters.size(); ++number) {
    input.parameters.push_back(problem.parameters[number] + '=' +
                               value_of(problem.symbol_of_parameter(number)).to_string());
  }
  return input;
}

}  // namespace

bool enter(Region& region, const Moment& moment) {
  return std::ranges::all_of(moment.constraints, [&](const Constraint& constraint) {
    return region.constrain(constraint) != Region::Effect::impossible;
  });
}

std::string bytes_of(const Region& region) {
  Writer out = region.unknowns().writer();
  region.save(out);
  return std::string(out.view());
}

Index Trails::extend(Index trail, Index node, std::optional<Constraint> extra) {
  if (!graph_.is_exact) return none;
  steps_.push_back({trail, node, std::move(extra)});
  return static_cast<Index>(steps_.size() - 1);
}

/// Each region on the way has only the few unknowns that matter there, and any values that suit a
/// later one can be completed in the one before. So the values are chosen from the end backwards.
std::optional<ExactInput> Trails::witness(Index trail) const {
  if (!graph_.is_exact) return std::nullopt;
  const Unknowns& unknowns = graph_.problem.unknowns;
  std::vector<const Step*> steps;
  for (; trail != none; trail = steps_[trail].before) steps.push_back(&steps_[trail]);

  std::vector<Region> regions;
  Region region(unknowns);
  for (auto step = steps.rbegin(); step != steps.rend(); ++step) {
    const Moment moment = graph_.moment((*step)->node);
    if (moment.constraints.empty() && !(*step)->extra) continue;
    enter(region, moment);
    if (const auto& extra = (*step)->extra) region.constrain(*extra);
    regions.push_back(region);
    region.keep([&](Symbol symbol) { return moment.alive.contains(symbol, unknowns); });
  }

  std::map<Symbol, Time> values;
  for (auto last = regions.rbegin(); last != regions.rend(); ++last) {
    std::vector<Symbol> symbols = last->symbols();
    std::stable_partition(symbols.begin(), symbols.end(),
                          [&](Symbol symbol) { return values.contains(symbol); });
    for (const Symbol symbol : symbols) {
      const Time form = unknown(symbol);
      const auto [chosen, is_new] = values.try_emplace(symbol);
      if (is_new) chosen->second = sample_of(last->range(form), unknowns.is_whole(symbol));
      last->confine(form, {chosen->second});
    }
  }
  return input_with(values, graph_.problem);
}

}  // namespace exadevs::detail
