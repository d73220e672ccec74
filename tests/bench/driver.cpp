// Runs a built-in model for scripts/bench on a simulated cluster, for which compiling the whole
// command line again would take minutes.
//
// Usage: bench-driver run MODEL [NAME=VALUE...] [--until TIME] [--json]

#include <exadevs/models/catalog.hpp>
#include <exadevs/mpi/run.hpp>

#include <algorithm>
#include <iostream>
#include <stdexcept>

namespace {

using namespace exadevs;

ModelEntry find_model(const std::string& name) {
  const Catalog catalog = models::catalog();
  const auto found = std::find_if(catalog.begin(), catalog.end(),
                                  [&](const ModelEntry& entry) { return entry.name == name; });
  if (found == catalog.end()) throw std::invalid_argument("unknown model " + name);
  return *found;
}

template <class Field>
void print_list(const char* key, const Summary& summary, Field RankSummary::*field) {
  std::cout << '"' << key << "\":[";
  for (const RankSummary& rank : summary.ranks)
    std::cout << (&rank == summary.ranks.data() ? "" : ",") << rank.*field;
  std::cout << "],";
}

void print(const Summary& summary) {
  std::cout << R"({"atomics":)" << summary.atomics << R"(,"build_seconds":)"
            << summary.build_seconds << R"(,"run_seconds":)" << summary.run_seconds
            << R"(,"sync_rounds":)" << summary.sync_rounds << ',';
  print_list("rank_transitions", summary, &RankSummary::transitions);
  print_list("wait_seconds", summary, &RankSummary::wait_seconds);
  std::cout << R"("results":{)";
  const char* separator = "";
  for (const Result& result : summary.results) {
    if (const auto* count = std::get_if<std::int64_t>(&result.figure))
      std::cout << std::exchange(separator, ",") << '"' << result.name << "\":" << *count;
  }
  std::cout << "}}" << std::endl;
}

}  // namespace

int main(int argc, char** argv) {
  const std::vector<std::string> words(argv, argv + argc);
  const ModelEntry entry = find_model(words.at(2));
  RunOptions options;
  options.until = entry.until;
  std::vector<std::string> assignments;
  for (std::size_t at = 3; at < words.size(); ++at) {
    if (words[at] == "--until") {
      options.until = Time::parse(words.at(++at));
    } else if (words[at] != "--json") {
      assignments.push_back(words[at]);
    }
  }
  const Arguments arguments(entry.parameters, assignments);
  Job job;
  if (const auto summary = run(
          job, [&] { return entry.build(arguments); }, options))
    print(*summary);
  job.finish();
}
