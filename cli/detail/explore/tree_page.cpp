#include <exadevs/cli/detail/explore/picture.hpp>
#include <exadevs/cli/detail/json_text.hpp>
#include <exadevs/cli/detail/page/application.hpp>
#include <exadevs/cli/detail/page/html.hpp>

#include <fmt/core.h>

namespace exadevs::detail {
namespace {

std::string pair_json(const std::string& name, const std::string& text) {
  return '[' + json_text(name) + ',' + json_text(text) + ']';
}

/// NodeData in cli/web/tree/tree.ts.
std::string pictured_json(const TreePicture::Node& node) {
  const Interval& time = node.time;
  std::string json = fmt::format(
      R"({{"id":{},"parent":{},"time":{},"lower":{{{},"open":{}}},"upper":{{{},"open":{}}},)"
      R"("inputs":{},"outputs":{},"states":{})",
      node.number, node.parent ? std::to_string(*node.parent) : "null", json_text(time.to_string()),
      page::time_members(time.lower), time.lower_open, page::time_members(time.upper),
      time.upper_open, json_text(messages_text(node.inputs)),
      json_list(node.outputs,
                [](const TimedMessage& one) { return pair_json(one.port, one.value); }),
      json_list(node.states,
                [](const TreeNode::State& one) { return pair_json(one.model, one.text); }));
  if (node.same_as) json += fmt::format(R"(,"same_as":{})", *node.same_as);
  if (node.ending != Ending::none) json += R"(,"end":)" + json_text(name_of(node.ending));
  if (!node.reason.empty()) json += R"(,"reason":)" + json_text(node.reason);
  if (node.is_cut) json += R"(,"cut":true)";
  if (node.witness) json += R"(,"witness":)" + json_text(witness_csv(*node.witness));
  return json + "}\n";
}

}  // namespace

std::string tree_page(const TreePicture& picture) {
  std::string body = page::element("h1", page::escape(picture.title)) +
                     page::element("p", page::escape(picture.lead), "lead");
  for (const std::string& warning : picture.warnings)
    body += page::element("p", page::escape(warning), "banner bad");
  return page::application(
      "tree", picture.title, body + "<div id=\"tree\"></div>\n",
      fmt::format(R"({{"exact":{},"only_outputs":{},"nodes":{}}})", picture.is_exact,
                  picture.only_outputs, json_list(picture.nodes, pictured_json)));
}

}  // namespace exadevs::detail
