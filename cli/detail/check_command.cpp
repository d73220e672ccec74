#include <exadevs/cli/detail/gpss_program.hpp>
#include <exadevs/cli/detail/library.hpp>
#include <exadevs/cli/detail/requests.hpp>
#include <exadevs/cli/detail/summary.hpp>
#include <exadevs/core/detail/flat_model.hpp>
#include <exadevs/core/error.hpp>
#include <exadevs/ddml/ddml.hpp>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <cstdio>

namespace exadevs::detail {
namespace {

using ddml::Diagnostic;

std::vector<Diagnostic> check_registered(const ModelEntry& entry,
                                         const std::vector<std::string>& assignments) {
  const Arguments arguments(entry.parameters, assignments);
  try {
    const FlatModel flattened(entry.build(arguments).network());
    return {};
  } catch (const ModelError& error) {
    return {{Diagnostic::Severity::error, {entry.name}, error.what()}};
  }
}

const char* severity_of(const Diagnostic& found) { return found.is_error() ? "error" : "warning"; }

std::string as_json(const std::string& model, const std::vector<Diagnostic>& findings,
                    std::size_t errors) {
  using Json = nlohmann::ordered_json;
  Json list = Json::array();
  for (const Diagnostic& found : findings) {
    list.push_back({{"severity", severity_of(found)},
                    {"file", found.place.file},
                    {"line", found.place.line},
                    {"column", found.place.column},
                    {"message", found.message}});
  }
  const Json whole{{"model", model},
                   {"errors", errors},
                   {"warnings", findings.size() - errors},
                   {"findings", list}};
  return whole.dump(-1, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace

std::string carry_out(const CheckRequest& request, const Catalog& catalog, Job& job) {
  const ModelSource& model = request.model;
  const ModelEntry entry = model.is_file() ? ModelEntry() : load_model(model, catalog, job);
  std::vector<Diagnostic> findings;
  job.together([&] {
    findings = model.is_program() ? check_program(model, request.assignments)
               : model.is_file()  ? ddml::check(model.name, ddml::from_disk(model.encoding),
                                                request.assignments, library())
                                  : check_registered(entry, request.assignments);
  });
  const auto errors =
      static_cast<std::size_t>(std::ranges::count_if(findings, &Diagnostic::is_error));
  const std::string verdict = fmt::format("{}: {}, {}", model.name, counted(errors, "error"),
                                          counted(findings.size() - errors, "warning"));
  if (!request.json && job.rank() == 0) {
    for (const Diagnostic& found : findings) {
      const InputError line(found.place, fmt::format("{}: {}", severity_of(found), found.message));
      std::fprintf(stderr, "%s\n", line.what());
    }
  }
  const std::string json = request.json ? as_json(model.name, findings, errors) : "";
  if (errors != 0) throw Verdict(ExitStatus::bad_input, verdict, json);
  return request.json ? json : verdict + '\n';
}

}  // namespace exadevs::detail
