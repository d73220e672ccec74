#include "support/comparison.hpp"

#include "support/hierarchy.hpp"

#include <cstdlib>
#include <random>

namespace exadevs::test {

Outcome seen(Outcome outcome, Watch watch) {
  if (watch != Watch::everything) outcome.log.clear();
  if (watch == Watch::nothing) outcome.outputs.clear();
  return outcome;
}

RunOptions options_of(const Blueprint& blueprint, const std::string& partition) {
  const auto give = [feeds = blueprint.feeds](Inputs& inputs) {
    for (const Blueprint::Feed& feed : feeds) {
      const std::string& port = inputs_of(Species::mixer)[feed.letter.port].name;
      std::visit([&]<class T>(const T& value) { inputs.add(feed.time, Input<T>(port), value); },
                 feed.letter.value);
    }
  };
  return {.settings = {.semantics = blueprint.semantics},
          .until = blueprint.until,
          .partition = partition,
          .inputs = give};
}

std::pair<Outcome, Summary> run_watched(Job& job, const std::function<Model()>& build,
                                        RunOptions options, Watch watch) {
  Outcome outcome;
  Logger logger(outcome, watch == Watch::everything);
  if (watch != Watch::nothing) options.recorders.push_back(&logger);
  options.digest = watch == Watch::everything;
  const std::optional<Summary> summary = run(job, build, options);
  if (summary) outcome.take(*summary);
  return {outcome, summary.value_or(Summary())};
}

std::string random_partition(const Blueprint& blueprint, unsigned ranks, std::uint64_t seed) {
  std::mt19937_64 random(seed);
  const std::uint64_t mean_run = 1 + random() % 5;
  const Hierarchy tree(blueprint);
  std::string file = "model,rank\n*,0\n";
  std::uint64_t rank = random() % ranks;
  for (const Hierarchy::Node* atomic : tree.atomics()) {
    if (random() % mean_run == 0) rank = random() % ranks;
    file += atomic->path + ',' + std::to_string(rank) + '\n';
  }
  return file;
}

std::uint64_t seeds(std::uint64_t usual) {
  const char* const effort = std::getenv("EXADEVS_TEST_EFFORT");
  return effort == nullptr ? usual : usual * std::stoull(effort);
}

}  // namespace exadevs::test
