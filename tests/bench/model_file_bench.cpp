// Times example model files against their C++ twins, in turns, on one rank.
#include <exadevs/core/simulator.hpp>
#include <exadevs/ddml/ddml.hpp>

#include "ddml/twins.hpp"

#include <algorithm>
#include <chrono>
#include <cstdio>

using namespace exadevs;

namespace {

double seconds_to_run(const Model& model, const Time& until) {
  Simulator simulator(model);
  const auto start = std::chrono::steady_clock::now();
  simulator.run_until(until);
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

double median(std::vector<double> seconds) {
  std::sort(seconds.begin(), seconds.end());
  return seconds[seconds.size() / 2];
}

void compare(const std::string& file, const std::vector<std::string>& assignments,
             const Model& twin, const Time& until = Time::infinity()) {
  const ModelEntry entry = ddml::load(EXADEVS_EXAMPLES "/" + file);
  const Model model = entry.build(Arguments(entry.parameters, assignments));
  std::vector<double> from_file;
  std::vector<double> from_cpp;
  for (int turn = 0; turn < 5; ++turn) {
    from_file.push_back(seconds_to_run(model, until));
    from_cpp.push_back(seconds_to_run(twin, until));
  }
  std::printf("%-14s %-18s file %.3f s   C++ %.3f s   ratio %.2f\n", file.c_str(),
              assignments.front().c_str(), median(from_file), median(from_cpp),
              median(from_file) / median(from_cpp));
}

}  // namespace

int main() {
  compare("ring.yaml", {"size=100000"}, test::ring_twin(100'000, 10), 200);
  compare("ring.yaml", {"size=1000"}, test::ring_twin(1000, 10), 20'000);
  compare("gpt.yaml", {"window=2000000"}, test::gpt_twin(2, 3, 2'000'000));
  compare("checkout.yaml", {"customers=500000"}, test::checkout_twin(3, 500'000));
}
