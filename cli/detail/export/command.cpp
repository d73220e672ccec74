#include <exadevs/cli/detail/export/exporter.hpp>
#include <exadevs/cli/detail/model_program.hpp>
#include <exadevs/cli/detail/overwriting.hpp>
#include <exadevs/cli/detail/requests.hpp>
#include <exadevs/text/detail/output_file.hpp>

#include <cstdio>

namespace exadevs::detail {

std::string carry_out(const ExportRequest& request, const Catalog& catalog, Job& job) {
  const ModelSource& source = request.model;
  if (!request.cpp) throw InputError("say what to export to: add --cpp");
  if (source.is_program() || !source.is_file())
    throw InputError(
        {source.name},
        "only a model file can be exported, whose name ends in .yaml, .yml, .json or .xml");
  const ModelEntry entry = load_model(source, catalog, job);
  std::string program;
  job.together([&] {
    if (job.rank() != 0) return;
    refuse_overwriting(source, "", "", {{"--output", request.output}});
    // What the file's run would refuse at its start is refused here, with its place.
    entry.build(Arguments(entry.parameters, {}));
    const cpp::Exported exported = cpp::export_program(*read_model_program(source), source.name);
    for (const std::string& warning : exported.warnings)
      std::fprintf(stderr, "%s\n", warning.c_str());
    if (request.output.empty()) return void(program = exported.program);
    text::OutputFile file(request.output);
    file.write(exported.program);
    file.close();
  });
  return program;
}

}  // namespace exadevs::detail
