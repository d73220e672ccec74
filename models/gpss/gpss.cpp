#include <exadevs/gpss/detail/read/source_program.hpp>
#include <exadevs/gpss/detail/translate/translations.hpp>
#include <exadevs/text/detail/output_file.hpp>
#include <exadevs/text/detail/suggest.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace exadevs::gpss {
namespace {

std::string why_endless(const Program& program) {
  const auto counts_down = [&](const Instruction& block) {
    if (block.verb != Verb::terminate || !block.has(A)) return false;
    const Node& count = program.nodes[block.operands[A]];
    return count.op != Op::constant || count.value.is_text() || count.value.to_double() >= 1;
  };
  const bool can_end = std::any_of(program.blocks.begin(), program.blocks.end(), counts_down);
  const bool has_count =
      program.commands.back().verb != Verb::start || program.commands.back().has(A);
  if (program.blocks.empty()) return "";
  if (!can_end) return "no TERMINATE lowers the termination count. Give --until TIME.";
  return has_count ? "" : "the program has no START. Give --start N or --until TIME.";
}

Loaded load_from(const std::optional<std::string>& bytes, const std::string& path,
                 const Options& options) {
  const bool wants_blocks = options.translation == "blocks";
  if (!wants_blocks && !options.translation.empty() && options.translation != "atomic") {
    throw InputError(fmt::format("the translation '{}' is unknown.{}", options.translation,
                                 text::suggestion(options.translation, {"atomic", "blocks"})));
  }
  const auto source = std::make_shared<SourceProgram>(bytes, path, options, false);
  Loaded loaded{{path}, source->findings().all, "", source->sources(), {}};
  if (source->findings().errors != 0) return loaded;
  const Program& program = source->program();
  loaded.entry.summary =
      fmt::format("a GPSS program of {} blocks, in the dialect {}, as {}", program.block_count,
                  dialect_names[static_cast<std::size_t>(program.dialect)], program.dialect_reason);
  loaded.entry.parameters = source->constants();
  loaded.entry.revision = source->revision();
  loaded.entry.build = [source, wants_blocks](const Arguments& arguments) {
    return (wants_blocks ? as_network : as_atomic)(source->compile(arguments));
  };
  loaded.why_endless = why_endless(program);
  for (const File& file : program.files) {
    if (!file.path.empty())
      (file.is_written ? loaded.files_written : loaded.files_read).push_back(file.path);
  }
  return loaded;
}

}  // namespace

Loaded load(const std::string& path, const Options& options) {
  return load_from({}, path, options);
}

Loaded load_bytes(const std::string& bytes, const std::string& path, const Options& options) {
  return load_from(bytes, path, options);
}

void write_files(std::vector<Result>& results) {
  for (std::size_t i = 1; i < results.size(); ++i) {
    Result& contents = results[i];
    if (!contents.name.starts_with("files.") || !contents.name.ends_with(".text")) continue;
    text::OutputFile file(std::get<std::string>(results[i - 1].figure));
    file.write(std::get<std::string>(contents.figure));
    file.close();
    contents.name.replace(contents.name.rfind('.'), std::string::npos, ".bytes");
    contents.figure = std::ssize(std::get<std::string>(contents.figure));
  }
}

}  // namespace exadevs::gpss
