#pragma once

#include <string>
#include <string_view>

namespace exadevs::detail {

/// As a JSON string, for files that are too long to be built as documents.
std::string json_text(std::string_view bytes);

/// `write` gives an item's JSON.
template <class Items, class Write>
std::string json_list(const Items& items, Write write) {
  std::string json = "[";
  for (const auto& item : items) json.append(json.size() == 1 ? "" : ",").append(write(item));
  return json + ']';
}

}  // namespace exadevs::detail
