#include <exadevs/core/simulator.hpp>

#include "workshop.hpp"

#include <iostream>

int main() {
  using namespace exadevs;
  const auto model = workshop(1_s, Time::ratio(4, 3));
  Simulator simulator(model);
  simulator.on_output([](const TopOutput& output) {
    std::cout << "job " << output.message.value.text() << " is done\n";
  });
  simulator.feed(1.5_s, model->order, 100);

  while (simulator.next_time() < 4) {
    simulator.step();
    const auto* processor = simulator.state("processor").get<Processor>();
    std::cout << "at " << simulator.now() << " it holds " << processor->jobs.size() << '\n';
  }
}
