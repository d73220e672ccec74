#include <exadevs/cli/detail/json_text.hpp>
#include <exadevs/cli/detail/page/application.hpp>
#include <exadevs/cli/detail/page/html.hpp>
#include <exadevs/text/error.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <string_view>

extern "C" const char exadevs_web_pack[];

namespace exadevs::detail::page {
namespace {

/// Empty if there is no such file.
std::string_view packed(const std::string& name) {
  for (const char* at = exadevs_web_pack; *at != '\0';) {
    const std::string_view found = at;
    const std::string_view content = at + found.size() + 1;
    if (found == name) return content;
    at += found.size() + content.size() + 2;
  }
  return {};
}

}  // namespace

void require_bundle(const std::string& bundle, const std::string& request) {
  if (!packed(bundle + ".js").empty()) return;
  throw InputError(request +
                   ": this program was built without its interactive pages, because Node.js was "
                   "missing or npm could not download. Install Node.js 18 or later and npm, delete "
                   "the folder 'web' in the build folder, and configure and build again");
}

std::string time_members(const Time& time) {
  return fmt::format(R"("text":{},"at":{})", json_text(time.to_string()), place_of(time));
}

double place_of(const Time& time) { return std::min(time.to_double(), 1e290); }

std::string application(const std::string& bundle, const std::string& title,
                        const std::string& body, const std::string& json) {
  std::string scripts = R"(<script type="application/json" id="data">)";
  // JSON has this character only in strings, where it could end the element.
  std::size_t from = 0;
  for (std::size_t at = 0; (at = json.find('<', from)) != json.npos; from = at + 1)
    scripts.append(json, from, at - from).append("\\u003c");
  scripts.append(json, from);
  scripts += "</script>\n<script type=\"module\">";
  scripts += packed(bundle + ".js");
  scripts += "</script>\n";
  const std::string warning = element("p", "This page needs JavaScript.", "banner");
  return document(title, body + element("noscript", warning) + scripts,
                  std::string(packed(bundle + ".css")));
}

}  // namespace exadevs::detail::page
