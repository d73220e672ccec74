#include <exadevs/cli/plugin.hpp>

#include "model.hpp"

namespace {

struct LinePorts {
  exadevs::Input<int> order{"order"};
  exadevs::Output<int> done{"done"};
};

exadevs::Model line(const exadevs::Arguments& arguments) {
  const auto count = static_cast<std::size_t>(arguments.integer("stations", 1));
  exadevs::Coupled<LinePorts> top;
  const auto source = top.add("source", Source{arguments.time("period")});
  const auto stations = top.add_array("stations", count, Station{arguments.time("service")});
  top.connect(source->out, stations[0]->in);
  top.connect(top->order, stations[0]->in);
  // A delay on a coupling is what lets ranks run side by side.
  top.connect_pairwise(stations.slice(0, count - 1)->done, stations.slice(1, count)->in, 1);
  top.connect(stations[count - 1]->done, top->done);
  return top;
}

exadevs::Model station(const exadevs::Arguments& arguments) {
  return exadevs::standalone(Station{arguments.time("service")});
}

}  // namespace

/// The models that --load finds in this library.
exadevs::Catalog exadevs::plugin_catalog() {
  return {{.name = "@NAME@",
           .summary = "A source of jobs and a line of stations",
           .parameters = {{"stations", "3", "stations in the line"},
                          {"period", "2", "time between jobs"},
                          {"service", "4/3", "time for one job at one station"}},
           .build = line,
           .until = 100},
          {.name = "@NAME@-station",
           .summary = "One station",
           .parameters = {{"service", "4/3", "time for one job"}},
           .build = station}};
}
