#include <exadevs/cli/detail/help/outline.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace exadevs::detail::help {
namespace {

/// Text on one line, in which roff sees no markup and keeps what users would copy.
std::string roff(const std::string& text) {
  std::string escaped = text.starts_with('.') ? "\\&" : "";
  for (const char c : text) {
    escaped += c == '\\'   ? "\\e"
               : c == '-'  ? "\\-"
               : c == '\'' ? "\\(aq"
               : c == '\n' ? " "
                           : std::string(1, c);
  }
  return escaped;
}

std::string roff_bold(const std::string& text) { return "\\fB" + roff(text) + "\\fR"; }
std::string roff_italic(const std::string& text) { return "\\fI" + roff(text) + "\\fR"; }

std::string roff_item(const std::string& term, const std::string& meaning) {
  return fmt::format(".TP\n{}\n{}\n", term, meaning.empty() ? "\\&" : roff(meaning));
}

std::string synopsis(const std::string& program, const Command& command) {
  std::string line = roff_bold(program + ' ' + command.name);
  for (const Option& argument : command.arguments) {
    const std::string name = roff_italic(argument.name) + (argument.may_repeat ? "..." : "");
    line += argument.is_required ? ' ' + name : " [" + name + ']';
  }
  return line + (command.options.empty() ? "\n" : " [\\fIOPTIONS\\fR]\n");
}

std::string man_section(const std::string& program, const Command& command) {
  std::string text = fmt::format(".SS {}\n{}.PP\n{}.\n", roff(command.name),
                                 synopsis(program, command), roff(command.summary));
  for (const Option& argument : command.arguments)
    text += roff_item(roff_italic(argument.name), argument.help);
  std::vector<std::string> headings;
  for (const Option& option : command.options) {
    if (std::ranges::count(headings, option.heading) == 0) headings.push_back(option.heading);
  }
  for (const std::string& heading : headings) {
    text += ".PP\n" + roff(heading) + ":\n";
    for (const Option& option : command.options) {
      if (option.heading != heading) continue;
      const std::string value = option.value.empty() ? "" : ' ' + roff_italic(option.value);
      text += roff_item(roff_bold(option.name) + value, option.help);
    }
  }
  return text;
}

}  // namespace

std::string man_page(const Outline& outline) {
  std::string title = outline.program;
  for (char& c : title) c = c == '"' ? '_' : static_cast<char>(std::toupper(c & 0xFF));
  std::string page = fmt::format(
      ".TH \"{}\" 1 \"\" \"exadevs {}\" \"User Commands\"\n.nh\n.ad l\n"
      ".SH NAME\n{} \\- distributed Parallel DEVS simulation\n.SH SYNOPSIS\n.nf\n",
      roff(title), EXADEVS_VERSION, roff(outline.program));
  for (const Command& command : outline.commands) page += synopsis(outline.program, command);
  page += roff_bold(outline.program + " --version") + "\n.fi\n.SH DESCRIPTION\n" +
          roff(outline.summary) +
          "\nResults go to standard output, and progress and errors to standard error.\n"
          ".SH COMMANDS\n";
  for (const Command& command : outline.commands) page += man_section(outline.program, command);
  page += ".SH MODELS\n";
  for (const ModelEntry& entry : outline.catalog) {
    page += roff_item(roff_bold(entry.name), entry.summary) + ".RS\n";
    for (const Parameter& parameter : entry.parameters)
      page += roff_item(roff_bold(parameter.name) + '=' + roff(parameter.default_value),
                        parameter.help);
    page += ".RE\n";
  }
  page += ".SH EXIT STATUS\n" + roff(outline.exit_status) + "\n.SH EXAMPLES\n.nf\n";
  for (const std::string& example : outline.examples) page += roff(example) + '\n';
  return page + ".fi\n.SH SEE ALSO\n.BR mpirun (1),\n.BR srun (1),\n.BR sbatch (1)\n";
}

}  // namespace exadevs::detail::help
