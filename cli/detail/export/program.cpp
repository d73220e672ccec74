#include <exadevs/cli/detail/export/exporter.hpp>
#include <exadevs/cli/detail/model_program.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

// The whole source file: the types that the main one needs, and the command line for it.
namespace exadevs::detail::cpp {
namespace {

/// Each after those that it contains.
void list_types(const ddml::Type& type, std::vector<const ddml::Type*>& listed) {
  if (type.native() != nullptr || std::ranges::count(listed, &type) != 0) return;
  if (const ddml::Structure* structure = type.structure()) {
    for (const ddml::Component& component : structure->components)
      list_types(*component.type, listed);
  }
  listed.push_back(&type);
}

/// What the command line may give a parameter without a domain, besides values like its default.
Sort on_command_line(const Sort& usual, const ddml::Domain& domain) {
  if (domain.kinds != ddml::kind::any && domain.kinds != ddml::kind::list) return Sort::of(domain);
  const bool is_empty_list = usual.leaf == Sort::unknown && usual.lists != 0;
  if (is_empty_list || usual.leaf == Sort::real) return {Sort::any, usual.lists};
  return usual.leaf == Sort::whole ? Sort{Sort::number, usual.lists} : usual;
}

class ProgramWriter {
 public:
  ProgramWriter(const ddml::Program& program, const std::string& file_name)
      : program_(program), main_(*program.main), exporter_(program), file_(file_name) {
    list_types(main_, types_);
  }

  Exported write() {
    std::string text = attempt();
    for (Sorts& sorts = exporter_.sorts;
         sorts.have_changed() || (sorts.settle(), sorts.have_changed());)
      text = attempt();
    return {laid_out(text), exporter_.warnings};
  }

 private:
  /// The program, with the sorts as they are known so far.
  std::string attempt() {
    exporter_.warnings.clear();
    std::string types;
    for (const ddml::Type* type : types_)
      types += type->behaviour() != nullptr ? atomic_type(exporter_, *type)
                                            : coupled_type(exporter_, *type, type == &main_);
    const std::string entry = parameter_list() + build() + model_entry();
    exporter_.member_functions(main_);
    return fmt::format(
        "{0}\n#include <exadevs/cli/exported/{1}.hpp>\n\nnamespace {2} {{\n\n"
        "using namespace exadevs;\nusing namespace exadevs::exported;\n\n{3}{4}{5}}}  // namespace "
        "{2}\n\n"
        "int main(int argc, char** argv) {{\nreturn exadevs::main(argc, argv, "
        "{{{2}::entry()}});\n}}\n",
        comment("//", "Made from " + file_.filename().string() +
                          " by 'exadevs export'. Link it with exadevs::cli."),
        program_.natives.empty() ? "modelling" : "blocks",
        Names().lower_case(file_.stem().string() + " model"), exporter_.free_functions(), types,
        entry);
  }

  std::string parameter_list() const {
    if (main_.parameters.empty()) return "";
    std::string rows;
    for (const ddml::Slot& slot : main_.parameters)
      rows += '{' +
              joined({literal(slot.name), literal(as_written(*slot.written)), literal(slot.help)}) +
              "},\n";
    return "const std::vector<Parameter> parameters{\n" + rows + "};\n\n";
  }

  std::string build() {
    std::string body =
        main_.parameters.empty() ? "" : "const Given given(arguments, parameters);\n";
    Lines fields;
    for (const ddml::Slot& slot : main_.parameters) {
      const Code written = exporter_.expression(slot.initial, {&main_});
      exporter_.sorts.flow(&slot,
                           on_command_line(admitted(written, slot.domain).sort, slot.domain));
      const Code usual = exporter_.stored(written, slot);
      // Where the default is a text, plain words are one too.
      const bool holds_text = slot.domain.kinds == ddml::kind::any &&
                              slot.initial.op == ddml::Op::constant && written.sort.is(Sort::text);
      const std::string domain = holds_text                             ? "\"text\""
                                 : slot.domain.kinds == ddml::kind::any ? ""
                                                                        : domain_text(slot.domain);
      const std::string& name = exporter_.name(&slot);
      body += fmt::format("const {0} {1} = given.has({2}) ? given.get<{0}>({3}) : {4};\n",
                          usual.sort.type(), name, literal(slot.name),
                          joined({literal(slot.name), domain}), usual.text);
      fields.push_back(fmt::format(".{0} = {0}", name));
    }
    const std::string made = exporter_.name(&main_) + '{' + joined(fields) + '}';
    const std::string signature =
        fmt::format("Model build(const Arguments&{}) {{\n", body.empty() ? "" : " arguments");
    if (main_.structure() != nullptr)
      return signature + body + "return " + made + ".build();\n}\n\n";
    return exporter_.ports(main_, "TopPorts", true) + '\n' + signature + body + wrapped(made) +
           "}\n\n";
  }

  /// An atomic main type runs as the one component of a model with its ports.
  std::string wrapped(const std::string& made) const {
    std::string name = main_.name.empty() ? "main" : main_.name;
    std::ranges::replace_if(
        name, [](char c) { return c == '.' || c == '[' || c == ']'; }, '_');
    const std::string handle = exporter_.names_in(&main_).lower_case("atomic");
    std::string couplings;
    for (const ddml::Port& port : main_.inputs)
      couplings +=
          fmt::format("model.connect(model->{0}, {1}->{0});\n", exporter_.name(&port), handle);
    for (const ddml::Port& port : main_.outputs)
      couplings +=
          fmt::format("model.connect({1}->{0}, model->{0});\n", exporter_.name(&port), handle);
    return fmt::format("Coupled<TopPorts> model;\n{}model.add({}, {});\n{}return model;\n",
                       couplings.empty() ? "" : "const auto " + handle + " = ", literal(name), made,
                       couplings);
  }

  std::string model_entry() const {
    std::string constants;
    for (const ddml::Document& document : program_.documents) {
      const ddml::Node* listed = document.root().find("constants");
      if (listed == nullptr) continue;
      std::vector<const ddml::Node*> mappings = listed->items;
      mappings.push_back(listed);
      for (const ddml::Node* mapping : mappings) {
        for (const auto& [name, digits] : mapping->entries)
          constants +=
              fmt::format("define_constant({}, {});\n", literal(name->text), literal(digits->text));
      }
    }
    const Lines fields{
        ".name = " + literal(file_.stem().string()),
        main_.help.empty() ? "" : ".summary = " + literal(main_.help),
        main_.parameters.empty() ? "" : ".parameters = parameters", ".build = build",
        program_.until.is_infinite()
            ? ""
            : ".until = " + duration(constant(ddml::Value(program_.until)), {}).text};
    return fmt::format("ModelEntry entry() {{\n{}return {{{}}};\n}}\n\n", constants,
                       joined(fields));
  }

  const ddml::Program& program_;
  const ddml::Type& main_;
  Exporter exporter_;
  std::filesystem::path file_;
  std::vector<const ddml::Type*> types_;
};

}  // namespace

Exported export_program(const ddml::Program& program, const std::string& file_name) {
  return ProgramWriter(program, file_name).write();
}

}  // namespace exadevs::detail::cpp
