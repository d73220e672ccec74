#include <exadevs/core/detail/hash.hpp>
#include <exadevs/gpss/detail/read/compiler.hpp>
#include <exadevs/gpss/detail/read/source_program.hpp>
#include <exadevs/text/detail/suggest.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace exadevs::gpss {
namespace {

Dialect dialect_named(const std::string& name) {
  const std::vector<std::string> names(dialect_names.begin(), dialect_names.end());
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (folded(names[i]) == folded(name)) return static_cast<Dialect>(i);
  }
  throw InputError(
      fmt::format("the dialect '{}' is unknown.{}", name, text::suggestion(name, names)));
}

}  // namespace

SourceProgram::SourceProgram(const std::optional<std::string>& bytes, const std::string& path,
                             const Options& options, bool is_open)
    : options_(options), is_open_(is_open), folder_(path, options) {
  if (!options.dialect.empty()) dialect_ = {dialect_named(options.dialect), "it was asked for"};
  listing_ = read_listing(bytes ? unpack(*bytes, path, options.encoding, findings_)
                                : folder_.read_source(path, findings_),
                          path, folder_, findings_);
  if (options.dialect.empty()) dialect_ = detect_dialect(listing_);
  if (findings_.errors == 0 && listing_.statements.empty())
    throw InputError({path}, "this file holds no GPSS statement.");
  program_ = compile(nullptr, findings_);
  options_.standard_input = {};
  std::stable_sort(
      findings_.all.begin(), findings_.all.end(), [](const Finding& a, const Finding& b) {
        return std::tie(a.place.file, a.place.line) < std::tie(b.place.file, b.place.line);
      });
}

std::shared_ptr<Program> SourceProgram::compile(const Arguments* arguments, Findings& findings) {
  auto program = std::make_shared<Program>();
  std::tie(program->dialect, program->dialect_reason) = dialect_;
  program->is_open = is_open_;
  constants_ = Compiler(listing_, options_, arguments, folder_, findings, *program).compile();
  if (program->files[0].is_read && findings.errors == 0) {
    if (!standard_input_)
      standard_input_ = options_.standard_input ? options_.standard_input() : "";
    program->files[0].contents = standard_input_;
  }
  return program;
}

std::shared_ptr<const Program> SourceProgram::compile(const Arguments& arguments) {
  refuse_errors(findings_.all);
  const auto is_as_written = [&](const Parameter& constant) {
    return arguments.text(constant.name) == constant.default_value;
  };
  if (std::all_of(constants_.begin(), constants_.end(), is_as_written)) return program_;
  Findings findings;
  const std::vector<Parameter> constants = constants_;
  std::shared_ptr<const Program> program = compile(&arguments, findings);
  constants_ = constants;
  refuse_errors(findings.all);
  return program;
}

std::string SourceProgram::revision() const {
  std::uint64_t hash = detail::mix(
      0, fmt::format("{} {} {} {}", static_cast<int>(dialect_.first), options_.start.value_or(0),
                     options_.translation == "blocks", listing_.text));
  for (const File& file : program_->files) {
    if (!file.is_written || file.path.empty()) hash = detail::mix(hash, file.contents.value_or(""));
  }
  return fmt::format("{:016x}", hash);
}

void refuse_errors(const std::vector<Finding>& findings) {
  std::string lines;
  for (const Finding& found : findings) {
    if (found.is_error)
      lines.append(lines.empty() ? "" : "\n").append(InputError(found.place, found.message).what());
  }
  if (!lines.empty()) throw InputError(lines);
}

}  // namespace exadevs::gpss
