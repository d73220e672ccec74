#include <exadevs/cli/detail/summary.hpp>

#include <nlohmann/json.hpp>

#include <map>

namespace exadevs::detail {
namespace {

using Json = nlohmann::ordered_json;

Json figure_json(const Result::Figure& figure) {
  return std::visit(
      []<class Figure>(const Figure& value) -> Json {
        if constexpr (std::is_same_v<Figure, Time>) {
          return value.to_string();
        } else {
          return value;
        }
      },
      figure);
}

/// A GPSS program's names, such as "queues.LINE.entries", stand for objects within objects.
Json nested(const Json::object_t& flat) {
  std::vector<std::pair<std::string, Json::object_t>> parts;
  std::map<std::string, std::size_t> positions;
  Json::object_t members;
  for (const auto& [name, figure] : flat) {
    const std::size_t dot = name.find('.');
    if (dot == name.npos) {
      members.emplace_back(name, figure);
      continue;
    }
    const auto [found, is_new] = positions.emplace(name.substr(0, dot), parts.size());
    if (is_new) parts.push_back({found->first, {}});
    parts[found->second].second.emplace_back(name.substr(dot + 1), figure);
  }
  for (const auto& [name, part] : parts) members.emplace_back(name, nested(part));
  return members;
}

void nest_gpss_report(Json& figures) {
  if (!figures.is_object() || !figures.contains("block_executions")) return;
  figures = nested(figures.get_ref<const Json::object_t&>());
  for (const char* section : {"facilities", "queues", "storages", "tables"})
    figures.emplace(section, Json::object());
}

/// The whole model's figures by name, and each atomic's own under its path.
Json results_json(const std::vector<Result>& results) {
  Json::object_t members;
  const std::string* last_model = nullptr;
  for (const Result& result : results) {
    // Appending skips the search for the key, which is linear in an ordered object.
    if (result.model.empty()) {
      members.emplace_back(result.name, figure_json(result.figure));
      continue;
    }
    if (last_model == nullptr || *last_model != result.model)
      members.emplace_back(result.model, Json::object());
    members.back().second[result.name] = figure_json(result.figure);
    last_model = &result.model;
  }
  Json all = std::move(members);
  for (Json& own : all) nest_gpss_report(own);
  nest_gpss_report(all);
  return all;
}

template <class Field>
Json per_rank(const Summary& summary, Field RankSummary::*field) {
  Json list = Json::array();
  for (const RankSummary& rank : summary.ranks) list.push_back(rank.*field);
  return list;
}

}  // namespace

std::string summary_json(const std::string& model, const Settings& settings,
                         const Summary& summary) {
  constexpr std::array<const char*, 5> stops{"passive", "until", "halt", "max-wall", "signal"};
  Json json;
  json["model"] = model;
  json["version"] = EXADEVS_VERSION;
  json["seed"] = settings.seed;
  json["semantics"] = name_of(settings.semantics);
  json["ranks"] = summary.ranks.size();
  json["atomics"] = summary.atomics;
  json["end_time"] = summary.end_time.to_string();
  json["stopped_by"] = stops.at(static_cast<std::size_t>(summary.stopped_by));
  if (summary.stopped_by == Summary::Stop::halt) {
    json["halted_by"] = summary.halted_by;
    json["halt_reason"] = summary.halt_reason;
  }
  json["transitions"] = summary.transitions;
  json["resumed"] = summary.resumed;
  json["lookahead"] = summary.lookahead.to_string();
  json["sync_rounds"] = summary.sync_rounds;
  json["remote_messages"] = summary.remote_messages;
  json["build_seconds"] = summary.build_seconds;
  json["run_seconds"] = summary.run_seconds;
  json["rank_atomics"] = per_rank(summary, &RankSummary::atomics);
  json["rank_transitions"] = per_rank(summary, &RankSummary::transitions);
  json["wait_seconds"] = per_rank(summary, &RankSummary::wait_seconds);
  json["peak_rss_bytes"] = per_rank(summary, &RankSummary::peak_rss_bytes);
  if (summary.digest) json["digest"] = digest_text(*summary.digest);
  if (const std::string hint = synchronisation_hint(summary); !hint.empty()) json["hint"] = hint;
  json["results"] = results_json(summary.results);
  return json.dump(-1, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace exadevs::detail
