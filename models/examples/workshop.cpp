#include "workshop.hpp"

#include <exadevs/cli/main.hpp>

int main(int argc, char** argv) {
  const exadevs::ModelEntry entry{
      .name = "workshop",
      .summary = "A generator and a processor",
      .parameters = {{"period", "1", "time between jobs"}, {"service", "4/3", "time for one job"}},
      .build =
          [](const exadevs::Arguments& arguments) {
            return workshop(arguments.time("period"), arguments.time("service"));
          },
      .until = 5};
  return exadevs::main(argc, argv, {entry});
}
