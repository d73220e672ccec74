#pragma once

#include "generator.hpp"
#include "processor.hpp"

struct WorkshopPorts {
  exadevs::Input<int> order{"order"};
  exadevs::Output<int> done{"done"};
};

inline auto workshop(const exadevs::Time& period, const exadevs::Time& service) {
  exadevs::Coupled<WorkshopPorts> top;
  const auto generator = top.add("generator", Generator{period});
  const auto processor = top.add("processor", Processor{service});
  top.connect(generator->out, processor->in);
  top.connect(top->order, processor->in);
  top.connect(processor->done, top->done);
  return top;
}
