#include <exadevs/gpss/detail/read/saved.hpp>
#include <exadevs/text/detail/encoding.hpp>

#include <cstdlib>

using namespace exadevs;

// Whatever follows the start of a container's text is refused, or gives valid UTF-8.
// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  const std::string start("\xD3\x07\0\0{\\rtf", 9);
  gpss::Findings findings;
  try {
    const std::string text =
        gpss::unpack(start + std::string(data, size), "fuzz.gps", "", findings).text;
    if (text::detail::utf8_prefix(text) != text.size()) std::abort();
  } catch (const InputError&) {
    return 0;
  }
  return 0;
}
