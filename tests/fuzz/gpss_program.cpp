#include <exadevs/core/error.hpp>
#include <exadevs/core/simulator.hpp>
#include <exadevs/gpss/gpss.hpp>

#include <cstdlib>

using namespace exadevs;

// Any text gives errors that have a place, or a model that runs or fails with ModelError.
// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  constexpr std::array dialects{"", "h", "world", "v"};
  gpss::Loaded loaded;
  try {
    // In the network each block takes a step, so a loop in no time is cut short too.
    loaded = gpss::load_bytes({data, size}, "no-such-folder/fuzz.gps",
                              {.dialect = dialects[size % 4], .translation = "blocks"});
  } catch (const InputError&) {
    return 0;
  }
  for (const gpss::Finding& found : loaded.findings) {
    if (found.is_error && found.place.file.empty()) std::abort();
  }
  if (!loaded.entry.build) return 0;
  try {
    Simulator simulator(loaded.entry.build(Arguments(loaded.entry.parameters, {})));
    for (int step = 0; step < 500 && simulator.step(); ++step) {
    }
    gpss::report_text(simulator.results());
  } catch (const ModelError&) {
    return 0;
  }
  return 0;
}
