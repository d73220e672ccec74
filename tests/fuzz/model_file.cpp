#include <exadevs/core/error.hpp>
#include <exadevs/core/simulator.hpp>
#include <exadevs/ddml/detail/analyse.hpp>
#include <exadevs/ddml/detail/build.hpp>
#include <exadevs/ddml/detail/instance.hpp>
#include <exadevs/ddml/detail/read.hpp>

#include <cstdlib>

using namespace exadevs;
using namespace exadevs::ddml;

namespace {

void run_briefly(const std::shared_ptr<Program>& program, Findings& findings) {
  const Type& main = *program->main;
  const BuiltModel built =
      build(program, with_defaults(main, std::vector<std::optional<Value>>(main.parameters.size())),
            [&](const Type& type, const std::vector<Value>& values) {
              analyse_instance(type, &values, findings);
            });
  if (built.atomics > 100) return;
  try {
    Simulator simulator(built.model);
    for (int step = 0; step < 20; ++step) simulator.step();
    simulator.results();
  } catch (const ModelError&) {
    return;
  }
}

}  // namespace

// Any file gives findings that have a place, or a model that runs or fails with ModelError.
// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  const auto open = [&](const std::string& path) {
    if (path != "fuzz.yaml") throw InputError({path}, "there is no such file.");
    return std::string(data, size);
  };
  const auto program = std::make_shared<Program>();
  Findings findings;
  try {
    read_program("fuzz.yaml", open, *program, findings);
    analyse(*program, findings);
    if (findings.errors() == 0 && program->main != nullptr)
      findings.attempt([&] { run_briefly(program, findings); });
  } catch (const Findings::Enough&) {
    return 0;
  }
  for (const Diagnostic& found : findings.sorted()) {
    if (found.place.line == 0) std::abort();
  }
  return 0;
}
