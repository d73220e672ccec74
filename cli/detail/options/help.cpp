#include <exadevs/cli/detail/options/commands.hpp>
#include <exadevs/cli/detail/sweep/system.hpp>

namespace exadevs::detail {

void add_help(CLI::App& app) {
  CLI::App* command =
      app.add_subcommand("help", "Print a command's help, the man page or a completion script");
  std::vector<std::string> topics{"man", "completion"};
  for (const CLI::App* other : app.get_subcommands({})) topics.push_back(other->get_name());
  offer(*command->add_option("TOPIC", "A command, man, or completion")->type_name(""), topics);
  offer(*command->add_option("SHELL", "After completion: bash, zsh or fish")->type_name(""),
        help::shells());
}

std::vector<help::Command> commands_of(CLI::App& app) {
  std::vector<help::Command> commands;
  for (CLI::App* defined : app.get_subcommands({})) {
    help::Command command{defined->get_name(), defined->get_description()};
    for (CLI::Option* option : defined->get_options()) {
      if (option == defined->get_help_ptr() || option->get_group().empty()) continue;
      (option->get_positional() ? command.arguments : command.options)
          .push_back(
              {option->get_name(), option->get_expected_min() == 0 ? "" : option->get_type_name(),
               option->get_description(), option->get_group(), sweep::split(offered(*option), ' '),
               option->get_required(), option->get_expected_max() > 1});
    }
    commands.push_back(std::move(command));
  }
  return commands;
}

std::optional<std::string> generated_help(const std::vector<std::string>& words,
                                          const help::Outline& outline) {
  if (words.size() < 2) return std::nullopt;
  const std::string& topic = words[1];
  if (topic == "man") {
    if (words.size() > 2) throw InputError("'help man' takes nothing more");
    return help::man_page(outline);
  }
  if (topic != "completion") return std::nullopt;
  if (words.size() != 3) throw InputError("'help completion' needs one shell: bash, zsh or fish");
  read_choice("help completion", words[2], help::shells());
  return help::completion(outline, words[2]);
}

}  // namespace exadevs::detail
