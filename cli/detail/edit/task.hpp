#pragma once

#include <exadevs/cli/detail/requests.hpp>

#include <nlohmann/json.hpp>

#include <string>

// A check or a run happens in a process of its own, so that no model can hang the editor or take
// its memory. The two talk through the files of a temporary folder.
namespace exadevs::detail::edit {

using Json = nlohmann::json;

namespace task_file {
inline constexpr const char* order = "/order.json";
inline constexpr const char* timeline = "/timeline.html";
/// Its appearance stops the task.
inline constexpr const char* stop = "/stop";
}  // namespace task_file

/// Bytes that are not UTF-8 are replaced.
std::string json_bytes(const Json& json);

/// Does what the folder `request.task` orders, and returns the answer as JSON. If it cannot end
/// within the limits, it says why on standard error and exits.
std::string perform_task(const EditRequest& request, Job& job);

}  // namespace exadevs::detail::edit
