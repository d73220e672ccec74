#include <exadevs/cli/detail/load/libraries.hpp>
#include <exadevs/cli/detail/mistakes.hpp>
#include <exadevs/cli/detail/options/commands.hpp>

namespace exadevs::detail {
namespace {

std::vector<std::string> command_names(const CLI::App& app) {
  std::vector<std::string> names;
  for (const CLI::App* command : app.get_subcommands({})) names.push_back(command->get_name());
  return names;
}

void refuse_mistakes(const CLI::App& app, const std::vector<std::string>& words,
                     const Catalog& catalog) {
  const std::string& first = words.front();
  if (app.get_option_no_throw(first) != nullptr && first.starts_with('-')) return;
  refuse_unknown_command(first, command_names(app), catalog);
  std::vector<OptionForm> options;
  for (const CLI::Option* option : app.get_subcommand(first)->get_options()) {
    for (const std::string& name : option->get_lnames()) {
      options.push_back({"--" + name,
                         option->get_expected_min() == 0 ? "" : option->get_type_name(),
                         option->get_expected_max() > 1});
    }
  }
  refuse_mistaken_words(std::span(words).subspan(1), options, catalog);
}

/// MODEL may be left out, in which case CLI11 has taken the first NAME=VALUE for it.
void supply_model(std::string& name, std::vector<std::string>& assignments,
                  const Catalog& catalog) {
  if (name.find('=') != std::string::npos && !ModelSource{name}.is_file())
    assignments.insert(assignments.begin(), std::exchange(name, ""));
  if (name.empty() && catalog.size() == 1) name = catalog.front().name;
}

constexpr const char* exit_statuses =
    "0 done; 1 the model or the run failed; 2 bad usage or input;\n"
    "75 stopped early, with a checkpoint to resume from; 130 Ctrl-C without one.";

std::vector<std::string> examples(const std::string& program, const Catalog& catalog) {
  const std::string model = catalog.empty() ? "MODEL" : catalog.front().name;
  return {fmt::format("{} list {}", program, model),
          fmt::format("{} run {} --until 100", program, model), program + " run --help",
          fmt::format("mpirun -n 4 {} run {} --digest --json", program, model)};
}

std::string footer(const std::string& program, const Catalog& catalog) {
  std::string text = "Examples:\n";
  for (const std::string& example : examples(program, catalog)) text += "  " + example + '\n';
  return text + "\nExit status: " + exit_statuses;
}

}  // namespace

Request parse_command_line(const std::string& program, std::vector<std::string> words,
                           const Catalog& catalog) {
  CLI::App app(
      "Parallel DEVS simulation on exact time, with the same result on any number of ranks.",
      program);
  app.footer(footer(program, catalog));
  app.get_formatter()->column_width(24);
  app.set_version_flag("--version", "exadevs " EXADEVS_VERSION);
  app.require_subcommand(0, 1);
  RunRequest run;
  ListRequest list;
  CLI::App* run_command = add_run(app, run);
  ExploreRequest explore;
  const CLI::App* explore_command = add_explore(app, explore);
  CheckRequest check;
  const CLI::App* check_command = add_check(app, check);
  EditRequest edit;
  const CLI::App* edit_command = add_edit(app, edit);
  DrawRequest draw;
  const CLI::App* draw_command = add_draw(app, draw);
  ExportRequest to_export;
  const CLI::App* export_command = add_export(app, to_export);
  app.add_subcommand("list", "Show the models and building blocks, or the details of one")
      ->add_option("MODEL", list.model.name, "A name or a model file to describe")
      ->type_name("");

  add_gpss_options(*app.get_subcommand("list"), list.model.gpss);

  SweepRequest sweep;
  sweep.command = words;
  sweep.command.insert(sweep.command.begin(), program);
  for (const std::string& option : load::options()) sweep.command.push_back(option);
  const CLI::App* sweep_command = add_sweep(app, *run_command, sweep);
  ReportRequest report;
  CLI::App* report_command =
      app.add_subcommand("report", "Rebuild a sweep's table and page from what has finished");
  report_command->add_option("DIR", report.folder, "The sweep's folder")->required()->type_name("");
  NewRequest project;
  CLI::App* new_command =
      app.add_subcommand("new", "Write a small project for C++ models of your own");
  new_command->add_option("NAME", project.folder, "The new folder, whose last part names the model")
      ->required()
      ->type_name("");
  // For the help alone: the libraries were loaded before these words were parsed.
  std::vector<std::string> loaded;
  for (const char* name : {"run", "explore", "check", "edit", "draw", "list", "sweep"}) {
    OptionGroup(*app.get_subcommand(name), "Your own models")
        .texts("--load", "FILE", "A library of C++ models: libmine.so; may be repeated", loaded);
  }
  add_help(app);
  // The examples are for the first page, and for the command that most of them show.
  for (CLI::App* command : app.get_subcommands({})) {
    if (command != run_command) command->footer(std::string());
  }

  const bool has_one_model = catalog.size() == 1;
  const bool begins_with_arguments =
      words.empty() || words[0].find('=') != std::string::npos ||
      (words[0].starts_with('-') && app.get_option_no_throw(words[0]) == nullptr);
  if (has_one_model && begins_with_arguments) words.insert(words.begin(), "run");
  if (words.empty()) throw InputError("a command is needed.\n\n" + app.help());
  if (words[0] == "help") {
    const help::Outline outline{program,          app.get_description(),
                                commands_of(app), examples(program, catalog),
                                exit_statuses,    catalog};
    if (const auto text = generated_help(words, outline)) return TextRequest{*text};
    words.erase(words.begin());
    words.emplace_back("--help");
  }
  refuse_mistakes(app, words, catalog);
  try {
    std::reverse(words.begin(), words.end());
    app.parse(words);
  } catch (const CLI::CallForHelp&) {
    return TextRequest{app.help()};
  } catch (const CLI::CallForVersion& version) {
    return TextRequest{std::string(version.what()) + '\n'};
  } catch (const CLI::ParseError& error) {
    throw InputError(fmt::format("{}; see '{} --help'", error.what(), program));
  }
  if (explore_command->parsed()) {
    supply_model(explore.model.name, explore.assignments, catalog);
    return explore;
  }
  if (check_command->parsed()) {
    supply_model(check.model.name, check.assignments, catalog);
    return check;
  }
  if (draw_command->parsed()) {
    supply_model(draw.model.name, draw.assignments, catalog);
    return draw;
  }
  if (export_command->parsed()) return to_export;
  if (sweep_command->parsed()) {
    supply_model(sweep.model, sweep.assignments, catalog);
    return sweep;
  }
  if (edit_command->parsed()) return edit;
  if (report_command->parsed()) return report;
  if (new_command->parsed()) return project;
  if (!run_command->parsed()) return list;

  supply_model(run.model.name, run.assignments, catalog);
  if (run.trace.empty() && !run.trace_filters.empty())
    throw InputError("--trace-filter needs --trace FILE");
  return run;
}

}  // namespace exadevs::detail
