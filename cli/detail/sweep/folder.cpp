#include <exadevs/cli/detail/sweep/folder.hpp>
#include <exadevs/cli/detail/sweep/system.hpp>
#include <exadevs/core/detail/hash.hpp>
#include <exadevs/text/error.hpp>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace exadevs::detail::sweep {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Run, series, values, ranks, repeat, script, task)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Invocation, command, host, date, version, build)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Manifest, id, model, settings, weak, names, defaults,
                                   invocations, scripts, runs)

namespace {

using Json = nlohmann::json;

constexpr const char* format_name = "exadevs sweep";
constexpr int format_version = 1;
/// A model with more figures than this has only those of the whole model in results.csv.
constexpr std::size_t max_figures = 200;

std::string text_of(const Json& value) {
  return value.is_string() ? value.get<std::string>() : value.dump();
}

void flatten(const std::string& name, const Json& value, Values& figures) {
  if (!value.is_object()) return void(figures[name] = text_of(value));
  for (const auto& member : value.items())
    flatten(fmt::format("{}.{}", name, member.key()), member.value(), figures);
}

Measures measures_of(const Json& summary) {
  Measures measures;
  summary.at("run_seconds").get_to(measures.run_seconds);
  summary.at("transitions").get_to(measures.transitions);
  measures.resumed = summary.value("resumed", false);
  for (const Json& bytes : summary.at("peak_rss_bytes")) {
    measures.largest_rss_bytes = std::max(measures.largest_rss_bytes, bytes.get<double>());
    measures.total_rss_bytes += bytes.get<double>();
  }
  double wait_seconds = 0;
  for (const Json& seconds : summary.at("wait_seconds"))
    wait_seconds = std::max(wait_seconds, seconds.get<double>());

  auto& cells = measures.cells;
  for (const char* key : {"atomics", "transitions", "end_time", "stopped_by", "digest"}) {
    if (!summary.contains(key)) continue;
    cells.emplace_back(key, text_of(summary[key]));
    measures.invariants[key] = cells.back().second;
  }
  for (const char* key : {"sync_rounds", "remote_messages", "build_seconds", "run_seconds"})
    cells.emplace_back(key, text_of(summary.at(key)));
  const double rate = measures.run_seconds > 0 ? measures.transitions / measures.run_seconds : 0;
  cells.emplace_back("events_per_second", fmt::format("{}", rate));
  cells.emplace_back("wait_seconds", fmt::format("{}", wait_seconds));
  cells.emplace_back("peak_rss_bytes", fmt::format("{:.0f}", measures.largest_rss_bytes));
  cells.emplace_back("total_rss_bytes", fmt::format("{:.0f}", measures.total_rss_bytes));
  cells.emplace_back("resumed", measures.resumed ? "true" : "false");

  const Json& results = summary.at("results");
  Values figures;
  flatten("results", results, figures);
  if (figures.size() > max_figures) {
    measures.invariants["the hash of all results"] = fingerprint(results.dump());
    // A GPSS report keeps its entities, and loses its long lists.
    std::erase_if(figures, [&](const auto& figure) {
      const std::string& name = figure.first;
      return !results.contains("block_executions") || name.starts_with("results.blocks.") ||
             name.starts_with("results.earlier_reports.") ||
             name.starts_with("results.matrices.") || name.find(".classes.") != name.npos;
    });
    for (const auto& member : results.items()) {
      if (!member.value().is_object()) figures["results." + member.key()] = text_of(member.value());
    }
  }
  cells.insert(cells.end(), figures.begin(), figures.end());
  measures.invariants.merge(figures);
  return measures;
}

}  // namespace

Values Manifest::complete(Values values) const {
  values.insert(defaults.begin(), defaults.end());
  return values;
}

std::optional<Manifest> read_manifest(const Folder& folder) {
  const std::optional<std::string> text = read_file(folder.manifest());
  if (!text) return std::nullopt;
  const text::Place place{folder.manifest()};
  try {
    const Json json = Json::parse(*text);
    if (json.at("format") != format_name)
      throw InputError(place, "this is not a sweep's manifest.");
    if (json.at("version") != format_version) {
      throw InputError(place, fmt::format("the sweep has format {}, and this program reads {}.",
                                          json["version"].dump(), format_version));
    }
    const auto manifest = json.get<Manifest>();
    for (const std::string& name : manifest.names) {
      if (!manifest.defaults.contains(name))
        throw InputError(place, "the manifest is damaged: no default for " + name);
    }
    return manifest;
  } catch (const Json::exception& error) {
    throw InputError(place, fmt::format("the manifest is damaged: {}", error.what()));
  }
}

void write_manifest(const Folder& folder, const Manifest& manifest) {
  Json json = manifest;
  json["format"] = format_name;
  json["version"] = format_version;
  replace_file(folder.manifest(), json.dump(1, ' ', false, Json::error_handler_t::replace) + '\n');
}

std::optional<Measures> read_summary(const std::string& path) {
  // A launcher or a model may print lines of its own.
  for (const std::string& line : split(read_file(path).value_or(""), '\n')) {
    const std::size_t start = line.find(R"({"model":)");
    try {
      if (start != std::string::npos) return measures_of(Json::parse(line.substr(start)));
    } catch (const Json::exception&) {
      continue;
    }
  }
  return std::nullopt;
}

std::string fingerprint(const std::string& bytes) { return fmt::format("{:016x}", mix(0, bytes)); }

}  // namespace exadevs::detail::sweep
