#include <exadevs/time/time.hpp>

#include <cstdlib>

// Any text is refused, or is a time that reads back from what it prints.
// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using exadevs::Time;
  Time time;
  try {
    time = Time::parse({data, size});
  } catch (const exadevs::TimeError&) {
    return 0;
  }
  if (exadevs::detail::TimeAccess::from_text(time.to_string()) != time) std::abort();
  return 0;
}
