#include <exadevs/cli/detail/page/application.hpp>
#include <exadevs/cli/detail/page/html.hpp>
#include <exadevs/cli/detail/trace/timeline_page.hpp>
#include <exadevs/core/detail/print.hpp>
#include <exadevs/gpss/gpss.hpp>

#include <fmt/core.h>

namespace exadevs::detail {
namespace {

constexpr std::size_t max_plotted = 24;
constexpr std::size_t max_results = 2000;
constexpr std::size_t max_report_bytes = 1 << 20;

std::string figure_text(const Result::Figure& figure) {
  if (const double* real = std::get_if<double>(&figure)) return fmt::format("{:.6g}", *real);
  std::string text;
  print(text, figure);
  return page::shortened(text, 2000);
}

std::string rest_note(std::size_t all, std::size_t shown, const char* noun) {
  if (all <= shown) return "";
  return page::element("p", fmt::format("These are the first {} of {} {}.", shown, all, noun),
                       "note");
}

/// GPSS gives a table's classes as tables.NAME.classes.N.count, each after its upper_limit.
std::string gpss_tables(const std::vector<Result>& results) {
  std::vector<std::pair<std::string, std::vector<std::pair<std::string, double>>>> tables;
  std::string limit;
  for (const auto& [model, name, figure] : results) {
    constexpr std::string_view prefix = "tables.";
    const std::size_t end = name.find(".classes.");
    if (!name.starts_with(prefix) || end == name.npos) continue;
    if (name.ends_with(".upper_limit")) limit = figure_text(figure);
    const auto* count = std::get_if<std::int64_t>(&figure);
    if (!name.ends_with(".count") || count == nullptr) continue;
    const std::string title = "Table " + (model.empty() ? "" : model + '.') +
                              name.substr(prefix.size(), end - prefix.size());
    if (tables.empty() || tables.back().first != title) tables.push_back({title, {}});
    tables.back().second.emplace_back(limit.empty() ? "rest" : limit, static_cast<double>(*count));
    limit.clear();
  }
  std::string figures;
  for (std::size_t at = 0; at < std::min(tables.size(), max_plotted); ++at)
    figures += charts::bar_chart(tables[at].first, "upper limit of the class", tables[at].second);
  if (figures.empty()) return "";
  return page::element("div", figures, "plots small") +
         rest_note(tables.size(), max_plotted, "tables");
}

std::string results_html(const std::vector<Result>& results) {
  if (gpss::is_report(results))
    return page::element(
        "pre", page::escape(page::shortened(gpss::report_text(results), max_report_bytes)));
  std::string list;
  const std::size_t shown = std::min(results.size(), max_results);
  for (std::size_t at = 0; at < shown;) {
    const std::string& model = results[at].model;
    std::string figures;
    for (; at < shown && results[at].model == model; ++at) {
      figures +=
          page::element("span", page::element("span", page::escape(results[at].name), "muted") +
                                    page::escape(figure_text(results[at].figure)));
    }
    list += page::element("dt", model.empty() ? "whole model" : page::escape(model)) +
            page::element("dd", figures, "key");
  }
  return page::element("dl", list) + rest_note(results.size(), shown, "results");
}

}  // namespace

std::string TimelinePage::html() const {
  std::string body =
      page::element("h1", page::escape(title)) + page::element("p", page::escape(lead), "lead");
  if (!failure.empty())
    body += page::element("p", page::element("strong", "The run failed.") + page::escape(failure),
                          "banner bad");
  for (const std::string& remark : remarks)
    body += page::element("p", page::escape(remark), "banner");
  body += "<div id=\"timeline\"></div>\n";

  std::string plots;
  for (std::size_t at = 0; at < std::min(collectors.size(), max_plotted); ++at) {
    plots += page::element("h3", page::escape(collectors[at].first)) +
             charts::figures(*collectors[at].second, quartiles, bins);
  }
  plots += rest_note(collectors.size(), max_plotted, "collectors");
  if (results != nullptr) plots += gpss_tables(*results);
  if (!plots.empty()) body += page::element("h2", "Collectors") + plots;
  if (results != nullptr && !results->empty())
    body += page::element("h2", "Results") + results_html(*results);
  return page::application("timeline", title, body, json);
}

}  // namespace exadevs::detail
