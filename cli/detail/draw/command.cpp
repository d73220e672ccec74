#include <exadevs/cli/detail/draw/diagrams.hpp>
#include <exadevs/cli/detail/model_program.hpp>
#include <exadevs/cli/detail/overwriting.hpp>
#include <exadevs/cli/detail/requests.hpp>
#include <exadevs/core/detail/path_finder.hpp>
#include <exadevs/ddml/detail/build.hpp>
#include <exadevs/ddml/detail/instance.hpp>
#include <exadevs/gpss/detail/read/source_program.hpp>
#include <exadevs/mpi/detail/divide.hpp>
#include <exadevs/text/detail/output_file.hpp>
#include <exadevs/text/detail/suggest.hpp>

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <set>

namespace exadevs::detail {
namespace draw {
namespace {

constexpr Index most_ranks = 1'000'000;

void refuse_bad_usage(const DrawRequest& request) {
  const std::string format = extension_of(request.output);
  if (!request.output.empty() && format != ".svg" && format != ".dot")
    throw InputError(fmt::format("--output '{}' must end in .svg or .dot", request.output));
  if (!request.ranks && !(request.partition.empty() && request.weights.empty()))
    throw InputError("--partition and --weights need --ranks NUMBER");
  if (request.ranks > most_ranks)
    throw InputError(fmt::format("--ranks can be at most {}", most_ranks));
  if (!request.type.empty() && (!request.model.is_file() || request.model.is_program()))
    throw InputError("--type needs a model file; choose a part of this model with --component");
  if (!request.type.empty() &&
      (request.ranks || !request.component.empty() || !request.assignments.empty())) {
    throw InputError(
        "--type draws a type apart from the model, with its defaults. For --ranks or NAME=VALUE, "
        "choose with --component alone.");
  }
  refuse_overwriting(request.model, "", request.partition, {{"--output", request.output}});
}

std::string file_name(const std::string& path) { return std::filesystem::path(path).filename(); }

/// Follows the path of --component from the top model, whose type is that of `subject`.
Subject find_component(const FlatModel& model, Subject subject, const std::string& path) {
  PathFinder(model).find(path);
  subject.title = path;
  for (std::size_t at = 0; at < path.size(); at = std::min(path.find('.', at), path.size()) + 1) {
    const std::size_t end = std::min(path.find_first_of(".[", at), path.size());
    const std::vector<Member>& members = model.scopes[subject.scope].network->members;
    const auto member = std::ranges::find(members, path.substr(at, end - at), &Member::name);
    const auto number = static_cast<Index>(member - members.begin());
    if (subject.type != nullptr && subject.type->native() != nullptr) subject.type = nullptr;
    if (subject.type != nullptr && subject.type->structure() != nullptr)
      subject.type = subject.type->structure()->components[number].type;
    if (member->atomics || member->count == 0) return {path, subject.scope, number, subject.type};
    subject.scope = model.child(subject.scope, number);
    if (path[end] == '[') subject.scope += std::stoul(path.substr(end + 1));
  }
  return subject;
}

class Drawing {
 public:
  explicit Drawing(const DrawRequest& request) : request_(request) {}

  std::string of_entry(const ModelEntry& entry, const ddml::Type* type) {
    std::string title = type != nullptr ? type->name : file_name(entry.name);
    for (const std::string& assignment : request_.assignments) title += "  " + assignment;
    add_model(entry.build(Arguments(entry.parameters, request_.assignments)),
              {title, 0, none, type});
    return picture();
  }

  std::string of_program(const ModelEntry& entry) {
    if (request_.ranks || request_.model.gpss.translation == "blocks" ||
        !request_.component.empty())
      return of_entry(entry, nullptr);
    entry.build(Arguments(entry.parameters, request_.assignments));
    gpss::Options options = request_.model.gpss;
    options.encoding = request_.model.encoding;
    draw_blocks(graph_, file_name(entry.name), {{}, entry.name, options, false}, request_);
    return picture();
  }

  /// One type, or all those of a file that has no main one.
  std::string of_types(const std::shared_ptr<ddml::Program>& program) {
    std::vector<std::string> names;
    for (const ddml::Type& type : program->types) names.push_back(type.name);
    if (!request_.type.empty() && std::ranges::count(names, request_.type) == 0) {
      throw InputError(fmt::format("--type: the file has no type '{}'.{}", request_.type,
                                   text::suggestion(request_.type, names)));
    }
    for (const ddml::Type& type : program->types) {
      if (!request_.type.empty() && type.name != request_.type) continue;
      if (type.behaviour() != nullptr) {
        add_machine(type);
        continue;
      }
      program->main = &type;
      const std::vector<std::optional<ddml::Value>> none_given(type.parameters.size());
      add_model(ddml::build(program, ddml::with_defaults(type, none_given)).model,
                {type.name, 0, none, &type});
    }
    return picture();
  }

 private:
  std::string picture() const {
    return extension_of(request_.output) == ".svg" ? graph_.svg() : graph_.dot();
  }

  void add_machine(const ddml::Type& type) {
    if (machines_.insert(&type).second) draw_states(graph_, type, request_);
  }

  void add_program(const ddml::Type& component) {
    const auto& parameters = component.parameters;
    gpss::Options options;
    if (parameters[1].written != nullptr)
      options.dialect = parameters[1].initial.constant.to_string();
    const std::filesystem::path path =
        std::filesystem::path(component.where.source->name).parent_path() /
        parameters[0].initial.constant.to_string();
    draw_blocks(graph_, request_.component + ": " + file_name(path), {{}, path, options, true},
                request_);
  }

  void add_model(const Model& built, Subject subject) {
    const FlatModel model(built.network());
    if (!request_.component.empty()) subject = find_component(model, subject, request_.component);
    const ddml::Type* type = subject.type;
    if (type != nullptr && !request_.ranks) {
      if (type->behaviour() != nullptr && !request_.no_states) return add_machine(*type);
      if (type->native() != nullptr && type->name == "Gpss") return add_program(*type);
    }
    std::optional<Cuts> cuts;
    if (request_.ranks) {
      const std::string method = request_.partition.empty() ? "auto" : request_.partition;
      cuts.emplace(model, Placement(divide(model, *request_.ranks, method, request_.model.encoding,
                                           request_.weights),
                                    *request_.ranks));
      explain_ranks(graph_, *cuts, {0, model.size()}, method);
    }
    for (const ddml::Type* atomic :
         draw_structure(graph_, model, subject, cuts ? &*cuts : nullptr, request_)) {
      if (!request_.no_states) add_machine(*atomic);
    }
  }

  const DrawRequest& request_;
  Graph graph_;
  std::set<const ddml::Type*> machines_;
};

std::string picture_for(const DrawRequest& request, const Catalog& catalog, Job& job) {
  const ModelSource& source = request.model;
  std::shared_ptr<ddml::Program> program;
  job.together([&] {
    if (source.is_file() && !source.is_program()) program = read_model_program(source);
  });
  const bool needs_model =
      request.ranks || !request.component.empty() || !request.assignments.empty();
  const bool draws_types =
      !request.type.empty() || (program && program->main == nullptr && !needs_model);
  const ModelEntry entry = draws_types ? ModelEntry() : load_model(source, catalog, job);
  std::string picture;
  job.together([&] {
    if (job.rank() != 0) return;
    Drawing drawing(request);
    picture = draws_types           ? drawing.of_types(program)
              : source.is_program() ? drawing.of_program(entry)
                                    : drawing.of_entry(entry, program ? program->main : nullptr);
  });
  return picture;
}

}  // namespace
}  // namespace draw

std::string carry_out(const DrawRequest& request, const Catalog& catalog, Job& job) {
  job.together([&] { draw::refuse_bad_usage(request); });
  std::string picture = draw::picture_for(request, catalog, job);
  if (request.output.empty()) {
    if (job.ranks() != 1 || isatty(STDOUT_FILENO) == 0) return picture;
    return picture + "// This is Graphviz's DOT. For a picture, add --output NAME.svg.\n";
  }
  job.together([&] {
    if (job.rank() != 0) return;
    text::OutputFile file(request.output);
    file.write(picture);
    file.close();
  });
  return "";
}

}  // namespace exadevs::detail
