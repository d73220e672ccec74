#include <exadevs/cli/detail/gpss_component.hpp>
#include <exadevs/ddml/detail/native_model.hpp>
#include <exadevs/gpss/detail/read/source_program.hpp>
#include <exadevs/gpss/detail/translate/process.hpp>

#include <algorithm>

namespace exadevs::detail {
namespace {

/// The blocks that are a program's ports, which bear their labels in lower case.
struct PortBlocks {
  std::vector<gpss::Id> blocks;
  std::vector<std::string> names;

  PortBlocks(const gpss::Program& program, bool (gpss::Instruction::*is_port)() const) {
    for (gpss::Id block = 0; block < program.block_count; ++block) {
      if (!(program.blocks[block].*is_port)()) continue;
      blocks.push_back(block);
      for (char& c : names.emplace_back(program.blocks[block].label))
        c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    }
  }
};

struct OpenProgram {
  gpss::SourceProgram source;
  PortBlocks inputs{source.program(), &gpss::Instruction::is_input};
  PortBlocks outputs{source.program(), &gpss::Instruction::is_output};
  std::string revision = source.revision();
};

class GpssComponent {
 public:
  struct Ports {
    std::vector<ddml::In<ddml::Value>> inputs;
    std::vector<ddml::Out<ddml::Value>> outputs;
  };

  GpssComponent(const std::shared_ptr<OpenProgram>& open, const Arguments& constants)
      : open_(open), process_(open->source.compile(constants)), revision_(open->revision) {}

  Ports ports() const {
    Ports all;
    for (const std::string& name : open_->inputs.names) all.inputs.emplace_back(name);
    for (const std::string& name : open_->outputs.names) all.outputs.emplace_back(name);
    return all;
  }

  void initialize(Context& context) { process_.initialize(context); }
  Time time_advance() const { return process().time_advance(); }
  void internal() { process().internal(); }
  void report(Results& results) const { process().report(results); }
  void show(StateFields& fields) const { process().show(fields); }
  auto fields() { return std::tie(process_, revision_); }

  void output(Ports& ports) const {
    const std::vector<gpss::Id>& blocks = open_->outputs.blocks;
    for (const auto& [block, number] : process().state().departures) {
      const auto port = std::find(blocks.begin(), blocks.end(), block);
      if (port != blocks.end()) ports.outputs[port - blocks.begin()].send(value_of(number));
    }
  }

  void external(const Ports& ports, const Time& elapsed) {
    process().receive(elapsed, [&](gpss::Engine& engine) {
      for (std::size_t port = 0; port < ports.inputs.size(); ++port) {
        for (const ddml::Value& message : ports.inputs[port])
          engine.inject(open_->inputs.blocks[port], number_of(message, engine));
      }
    });
  }

 private:
  /// A checkpoint's revision covers the model file, but not the programs that it names.
  const gpss::Process& process() const {
    if (revision_ == open_->revision) return process_;
    throw std::runtime_error("the GPSS program has changed since the checkpoint was saved");
  }
  gpss::Process& process() { return const_cast<gpss::Process&>(std::as_const(*this).process()); }

  static gpss::Number number_of(const ddml::Value& value, gpss::Engine& engine) {
    if (const bool* truth = value.boolean()) return gpss::Number(*truth ? 1 : 0);
    if (const double* real = value.real()) return gpss::Number::real(*real);
    const Time* const exact = value.exact();
    return exact != nullptr ? gpss::Number::plain(*exact) : engine.text(value.to_string());
  }

  ddml::Value value_of(const gpss::Number& number) const {
    if (number.is_text()) return ddml::Value(process_.state().control.texts[number.text_id()]);
    return number.is_exact() ? ddml::Value(number.to_time()) : ddml::Value(number.to_double());
  }

  std::shared_ptr<OpenProgram> open_;
  gpss::Process process_;
  std::string revision_;
};

std::vector<std::string> assignments_in(const ddml::Configuration& given) {
  std::vector<std::string> assignments;
  if (!given.has("constants")) return assignments;
  for (const ddml::Value& pair : given.get<std::vector<ddml::Value>>("constants")) {
    if (pair.list() == nullptr || pair.list()->size() != 2)
      given.site("constants").refuse("pairs such as [TELLERS, 3]", pair);
    assignments.push_back(gpss::folded((*pair.list())[0].to_string()) + '=' +
                          (*pair.list())[1].to_string());
  }
  return assignments;
}

/// Does something whose errors are to be shown at a parameter of the component.
void at_parameter(const ddml::Configuration& given, const char* name,
                  const std::function<void()>& action) {
  try {
    action();
  } catch (const ddml::Fault&) {
    throw;
  } catch (const InputError& error) {
    throw ddml::Fault(given.site(name).where, error.what());
  }
}

void read_gpss_program(ddml::NativeType& type, const ddml::Configuration& given) {
  std::shared_ptr<OpenProgram> open;
  at_parameter(given, "program", [&] {
    gpss::Options options;
    if (given.has("dialect")) options.dialect = given.get<std::string>("dialect");
    gpss::SourceProgram source({}, given.path("program"), options, true);
    gpss::refuse_errors(source.findings().all);
    open = std::make_shared<OpenProgram>(OpenProgram{std::move(source)});
  });
  for (const std::string& name : open->inputs.names) type.inputs.push_back({name});
  for (const std::string& name : open->outputs.names) type.outputs.push_back({name});
  type.atomic = [open](const ddml::Configuration& own) {
    ddml::NativeAtomic made;
    at_parameter(own, "constants", [&] {
      made = ddml::adapt(
          GpssComponent(open, Arguments(open->source.constants(), assignments_in(own))));
    });
    return made;
  };
}

}  // namespace

ddml::NativeType gpss_component() {
  using Form = ddml::NativeParameter::Form;
  return {.name = "Gpss",
          .summary = "A GPSS program, whose labelled GENERATE and TERMINATE blocks are its ports",
          .parameters = {{"program", "", "Its file", Form::fixed, {}, true},
                         {"dialect", "", "h, world or v; otherwise detected", Form::fixed},
                         {"constants", "", "Values for its named constants: [[TELLERS, 3]]",
                          Form::text}},
          .specialise = read_gpss_program};
}

}  // namespace exadevs::detail
