#include <exadevs/cli/detail/mistakes.hpp>
#include <exadevs/cli/detail/requests.hpp>
#include <exadevs/cli/detail/summary.hpp>
#include <exadevs/text/error.hpp>
#include <exadevs/text/suggest.hpp>

#include <CLI/CLI.hpp>
#include <fmt/core.h>

#include <algorithm>
#include <charconv>

// The only file that includes CLI11, which is slow to compile.
namespace exadevs::detail {
namespace {

template <class Integer>
Integer read_integer(const std::string& option, const std::string& text, Integer least) {
  Integer value{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || value < least) {
    throw InputError(fmt::format("{}: '{}' is not a whole number from {} to {}", option, text,
                                 least, std::numeric_limits<Integer>::max()));
  }
  return value;
}

Time read_time(const std::string& option, const std::string& text) {
  try {
    Time time = Time::parse(text);
    if (time.is_negative())
      throw InputError(fmt::format("{}: '{}' is before the start, which is time 0", option, text));
    return time;
  } catch (const TimeError& error) {
    throw InputError(fmt::format("{}: {}", option, error.what()));
  }
}

/// The position of `text` among the names.
std::size_t read_choice(const std::string& option, const std::string& text,
                        const std::vector<std::string>& names) {
  const auto found = std::find(names.begin(), names.end(), text);
  if (found != names.end()) return static_cast<std::size_t>(found - names.begin());
  throw InputError(
      fmt::format("{}: '{}' is unknown.{}", option, text, text::suggestion(text, names)));
}

Semantics read_semantics(const std::string& text) {
  return static_cast<Semantics>(
      read_choice("--semantics", text, {semantics_names.begin(), semantics_names.end()}));
}

/// Adds options under one heading of the help.
class OptionGroup {
 public:
  OptionGroup(CLI::App& command, std::string heading)
      : command_(command), heading_(std::move(heading)) {}

  void value(const std::string& name, const std::string& kind, const std::string& help,
             const std::function<void(const std::string&)>& take) {
    command_.add_option_function<std::string>(name, take, help)->type_name(kind)->group(heading_);
  }
  void text(const std::string& name, const std::string& kind, const std::string& help,
            std::string& target) {
    value(name, kind, help, [&target](const std::string& text) { target = text; });
  }
  void texts(const std::string& name, const std::string& kind, const std::string& help,
             std::vector<std::string>& target) {
    command_.add_option(name, target, help)
        ->allow_extra_args(false)
        ->type_name(kind)
        ->group(heading_);
  }
  template <class Integer, class Target>
  void integer(const std::string& name, const std::string& help, Integer least, Target& target) {
    value(name, "NUMBER", help, [name, least, &target](const std::string& text) {
      target = read_integer<Integer>(name, text, least);
    });
  }
  void flag(const std::string& name, const std::string& help, bool& target) {
    command_.add_flag(name, target, help)->group(heading_);
  }

 private:
  CLI::App& command_;
  std::string heading_;
};

void add_encoding(OptionGroup& group, ModelSource& model) {
  group.text("--encoding", "NAME",
             "Code page of the files read, such as cp1251 (default: detected)", model.encoding);
}

void add_tracers(CLI::App& command, TracerRequest& asked) {
  OptionGroup tracers(command, "Tracers");
  tracers.texts(
      "--statistics", "SECTION",
      "Items and time between ports: 'queue.enqueue -> server.finished';\nmay be repeated",
      asked.statistics);
  tracers.texts("--footprint", "PRICE",
                "Charge each message on a port: 'truck.start=2 * value';\nmay be repeated",
                asked.footprints);
  tracers.text("--footprint-items", "FILE", "Write each item's cost as CSV", asked.footprint_items);
  tracers.text("--profile", "FILE", "Write counts of transitions and messages as CSV",
               asked.profile);
  tracers.text("--plot", "FILE", "Draw series, histograms and box plots: .html", asked.plot);
  tracers.texts("--plot-port", "PORT", "A port to draw: queue.count; may be repeated",
                asked.plot_ports);
  tracers.text("--quartiles", "RULE",
               "default, tukey, minitab, freund-perles, moore-mccabe or\nmendenhall-sincich",
               asked.quartiles);
  tracers.integer<std::size_t>("--bins", "Bars of a histogram", 1, asked.bins);
}

/// The arguments and options that say what is simulated.
template <class Simulation>
void add_simulation(CLI::App& command, Simulation& request, const std::string& input_help) {
  command
      .add_option("MODEL", request.model.name,
                  "A name from 'list', a model file (.yaml, .yml, .json, .xml) or GPSS (.gps)")
      ->type_name("");
  command
      .add_option("PARAMETERS", request.assignments,
                  "NAME=VALUE for each parameter to change; see 'list MODEL'")
      ->type_name("");

  Settings& settings = request.options.settings;
  OptionGroup simulation(command, "Simulation");
  simulation.value(
      "--until", "TIME", "Stop after the events at this time: 45, 0.1, 1/3, 250ms, 01:30:00",
      [&request](const std::string& text) { request.until = read_time("--until", text); });
  simulation.text("--input", "FILE",
                  "Events for the top model's inputs, as CSV: time,port,value\n" + input_help,
                  request.input);
  simulation.integer<std::uint64_t>("--seed", "Seed of all random streams (default 1)", 0,
                                    settings.seed);
  simulation.value(
      "--semantics", "NAME", "parallel (default), classic or complete-bags",
      [&settings](const std::string& text) { settings.semantics = read_semantics(text); });
  simulation.integer<std::int64_t>(
      "--max-steps",
      "Steps in one instant that count as a zero-time loop\n(default 100000, and more for a large "
      "model)",
      1, settings.max_steps);
  add_encoding(simulation, request.model);

  OptionGroup(command, "Ranks")
      .text("--partition", "METHOD",
            "auto (default), blocks, round-robin, metis, or a file of\nmodel,rank rows; results "
            "never depend on it",
            request.options.partition);
}

void add_checkpoints(CLI::App& command, Checkpoints& checkpoints, double& max_wall) {
  OptionGroup saving(command, "Checkpoints");
  saving.text("--checkpoint", "DIR", "Save here when the run stops, also on SIGUSR1 or SIGTERM",
              checkpoints.folder);
  saving.value("--checkpoint-every", "TIME", "Save this often too, in wall time: 10min",
               [&checkpoints](const std::string& text) {
                 checkpoints.interval = read_time("--checkpoint-every", text).to_double();
               });
  saving.value("--max-wall", "TIME", "Save and stop after this much wall time: 3.5h, 01:55:00",
               [&max_wall](const std::string& text) {
                 max_wall = read_time("--max-wall", text).to_double();
               });
  saving.text("--resume", "DIR", "Carry on from a checkpoint, on any number of ranks",
              checkpoints.resume);
}

void add_gpss_options(CLI::App& command, gpss::Options& options) {
  OptionGroup group(command, "GPSS programs");
  group.text("--dialect", "NAME", "h, world or v (default: detected); makes any file a program",
             options.dialect);
  group.integer<std::int64_t>("--start", "The count of the last START, or of a program without one",
                              1, options.start);
  group.text("--translate", "NAME", "atomic (default), or blocks: a component for each block",
             options.translation);
  group.texts("--allow-files", "DIR", "Let the program use files here too; may be repeated",
              options.folders);
}

CLI::App* add_run(CLI::App& app, RunRequest& run) {
  CLI::App* command = app.add_subcommand("run", "Simulate a model, alone or under mpirun or srun");
  add_simulation(*command, run, "(- is standard input)");
  OptionGroup simulation(*command, "Simulation");
  simulation.value(
      "--time", "TYPE",
      "exact (default), rsfp, mbfp, safe-float or double, for\ndevstone, phold and tick-counter",
      [&run](const std::string& text) {
        run.time = static_cast<TimeKind>(
            read_choice("--time", text, {time_kind_names.begin(), time_kind_names.end()}));
      });
  simulation.value("--warm-up", "TIME", "Leave what happens before this time out of statistics",
                   [&run](const std::string& text) {
                     run.options.settings.warm_up = read_time("--warm-up", text);
                   });
  simulation.flag("--realtime", "Pace simulated time to the clock", run.realtime);
  simulation.value("--speed", "NUMBER", "The same, at so many simulated seconds a second",
                   [&run](const std::string& text) {
                     run.options.speed = read_time("--speed", text).to_double();
                     if (run.options.speed <= 0 || run.options.speed > 1e12)
                       throw InputError("--speed must be above 0 and at most 1e12");
                   });
  simulation.value(
      "--replications", "NUMBER",
      "Spread independent runs over the ranks; report means\nwith confidence intervals",
      [&run](const std::string& text) {
        run.replications = read_integer<std::uint64_t>("--replications", text, 1);
      });
  OptionGroup(*command, "Ranks")
      .text("--weights", "FILE", "Balance the partition by a file of --profile",
            run.options.weights);
  add_checkpoints(*command, run.options.checkpoints, run.max_wall);

  OptionGroup results(*command, "Results");
  results.text("--output", "FILE", "Write the top model's outputs as CSV: time,port,value",
               run.output);
  results.text("--trace", "FILE", "Write every transition and message: .csv, .jsonl, .vcd or .html",
               run.trace);
  results.texts("--trace-filter", "PATH",
                "Trace only these models: line.queue, 'cells[0:8]', '**.server*';\nmay be repeated",
                run.trace_filters);
  results.flag("--digest", "Add a hash of every transition to the summary", run.options.digest);
  results.flag("--json", "Print the summary as one JSON object", run.json);
  results.flag("--quiet", "Show no progress on standard error", run.quiet);
  add_tracers(*command, run.tracers);
  add_gpss_options(*command, run.model.gpss);
  return command;
}

CLI::App* add_explore(CLI::App& app, ExploreRequest& explore) {
  CLI::App* command =
      app.add_subcommand("explore", "Find every trajectory that uncertain input allows");
  ExploreOptions& options = explore.options;
  add_simulation(*command, explore, "Times, values and parameters may be intervals: [1,3], 2+-1");

  OptionGroup groups(*command, "Ranks");
  groups.integer<unsigned>("--group-size", "Ranks that share one branch's model (default 1)", 1,
                           options.group_size);
  groups.integer<unsigned>("--spawn", "Start up to this many more groups, under mpirun", 0,
                           options.spawn);

  OptionGroup method(*command, "Method");
  method.value("--method", "NAME", "exact (default), or bounds for a model that is not linear",
               [&options](const std::string& text) {
                 options.method = static_cast<ExploreOptions::Method>(
                     read_choice("--method", text, {"exact", "bounds"}));
               });
  OptionGroup bounds(*command, "With --method bounds");
  bounds.integer<std::uint64_t>("--max-branches-per-step",
                                "An integer with more values stays an interval (default 4)", 1,
                                options.max_branches_per_step);
  bounds.texts("--order", "NAME",
               "Bound states by schedule, values or a field; may be repeated\n(default: by all)",
               options.orders);
  command->callback([command, &explore] {
    for (const CLI::Option* option : command->parse_order()) {
      if (option->get_group().starts_with("With")) explore.needs_bounds = option->get_name();
    }
  });

  OptionGroup limits(*command, "Limits");
  limits.integer<std::uint64_t>("--max-nodes", "Stop with an incomplete tree (default 2000000)", 1,
                                options.max_nodes);
  limits.value("--max-memory", "SIZE", "The same for rank 0's memory: 4G (default: half of all)",
               [&options](const std::string& text) {
                 options.max_memory_bytes = read_bytes("--max-memory", text);
               });
  add_checkpoints(*command, options.checkpoints, explore.max_wall);

  OptionGroup results(*command, "Results");
  results.texts("--ask", "QUESTION",
                "'light at 14', 'sign=walk before 10' or 'when sign=walk';\nmay be repeated",
                explore.questions);
  results.text("--save-witness", "FILE", "Write an input for 'run' that gives the first answer",
               explore.witness);
  results.text("--tree", "FILE", "Write the trajectory tree: .html, .svg, .json or .dot",
               explore.tree);
  results.value("--tree-of", "NAME", "states (default), or outputs alone",
                [&explore](const std::string& text) {
                  explore.only_outputs = read_choice("--tree-of", text, {"states", "outputs"}) == 1;
                });
  results.text("--leaves", "FILE", "Write each leaf's outputs and witness as a line of JSON",
               explore.leaves);
  results.flag("--json", "Print the summary as one JSON object", explore.json);
  results.flag("--quiet", "Show no progress on standard error", explore.quiet);
  return command;
}

CLI::App* add_check(CLI::App& app, CheckRequest& check) {
  CLI::App* command = app.add_subcommand("check", "Find a model's errors without running it");
  command->add_option("MODEL", check.model.name, "A model file, or a name from 'list'")
      ->type_name("");
  command->add_option("PARAMETERS", check.assignments, "NAME=VALUE, as for 'run'")->type_name("");
  OptionGroup options(*command, "Options");
  options.flag("--json", "Print the findings as one JSON object", check.json);
  add_encoding(options, check.model);
  add_gpss_options(*command, check.model.gpss);
  return command;
}

CLI::App* add_edit(CLI::App& app, EditRequest& edit) {
  CLI::App* command = app.add_subcommand("edit", "Edit a model file as diagrams in the browser");
  command->add_option("FILE", edit.model.name, "A model file, which need not exist yet")
      ->required()
      ->type_name("");
  OptionGroup options(*command, "Options");
  options.integer<std::uint16_t>("--port", "The port on 127.0.0.1 (default: any free one)", 0,
                                 edit.port);
  options.flag("--no-browser", "Only print the address", edit.no_browser);
  options.texts("--allow-files", "DIR",
                "Let the model include files and GPSS programs from here;\nmay be repeated",
                edit.folders);
  add_encoding(options, edit.model);
  OptionGroup(*command, "").text("--task", "DIR", "", edit.task);
  return command;
}

CLI::App* add_draw(CLI::App& app, DrawRequest& draw) {
  CLI::App* command = app.add_subcommand("draw", "Draw a model's couplings, states or GPSS blocks");
  command->add_option("MODEL", draw.model.name, "A name from 'list', a model file or GPSS")
      ->type_name("");
  command->add_option("PARAMETERS", draw.assignments, "NAME=VALUE, as for 'run'")->type_name("");
  OptionGroup picture(*command, "Picture");
  picture.text("--output", "FILE", ".svg, which needs Graphviz, or .dot (default: print DOT)",
               draw.output);
  picture.text("--component", "PATH", "Draw only this: line.queue, 'cells[3]'", draw.component);
  picture.text("--type", "NAME", "Draw only this type of a model file", draw.type);
  picture.integer<std::size_t>("--depth", "Levels of coupled models to open (default 3)", 1,
                               draw.depth);
  picture.integer<std::size_t>(
      "--limit",
      "Fold what is beyond so many components (default 16),\nstates (40) or blocks (500)", 2,
      draw.limit);
  picture.flag("--no-states", "Leave out the state machines", draw.no_states);
  add_encoding(picture, draw.model);
  OptionGroup ranks(*command, "Ranks");
  ranks.integer<std::uint32_t>("--ranks", "Colour the partition, and mark the couplings it cuts", 1,
                               draw.ranks);
  ranks.text("--partition", "METHOD", "As for 'run'", draw.partition);
  ranks.text("--weights", "FILE", "As for 'run'", draw.weights);
  add_gpss_options(*command, draw.model.gpss);
  return command;
}

CLI::App* add_export(CLI::App& app, ExportRequest& asked) {
  CLI::App* command = app.add_subcommand("export", "Turn a model file into a C++ program");
  command->add_option("FILE", asked.model.name, "A model file")->required()->type_name("");
  OptionGroup options(*command, "Options");
  options.flag("--cpp", "Write C++ that gives the same results", asked.cpp);
  options.text("--output", "FILE", "Where to write it (default: print it)", asked.output);
  add_encoding(options, asked.model);
  return command;
}

void add_job_options(CLI::App& command, SweepRequest& sweep) {
  SlurmOptions& jobs = sweep.jobs;
  OptionGroup slurm(command, "Jobs (with --slurm)");
  slurm.flag("--wait", "Return when the jobs have ended", sweep.wait);
  slurm.text("--account", "NAME", "The account to charge", jobs.account);
  slurm.text("--slurm-partition", "NAME", "The partition to submit to", jobs.partition);
  slurm.value("--tasks-per-node", "NUMBER", "Ranks on each node", [&jobs](const std::string& text) {
    jobs.tasks_per_node = read_integer<std::uint32_t>("--tasks-per-node", text, 1);
  });
  slurm.texts("--module", "NAME", "Load this module in the job; may be repeated", jobs.modules);
  slurm.texts("--sbatch", "OPTION",
              "Another option of sbatch: qos=high, exclusive; may be repeated", jobs.directives);
  slurm.text("--signal-ahead", "TIME", "Save and requeue this long before the limit (default 2min)",
             jobs.signal_ahead);
  slurm.text("--checkpoint-every", "TIME", "Also save this often", jobs.checkpoint_every);
  slurm.value("--max-requeues", "NUMBER", "How often a job may requeue itself (default 100)",
              [&jobs](const std::string& text) {
                jobs.max_requeues = read_integer<std::uint32_t>("--max-requeues", text, 0);
              });
  slurm.flag("--no-checkpoint", "Never save or requeue", jobs.no_checkpoint);
  command.callback([&] {
    for (const CLI::Option* option : command.parse_order()) {
      if (option->get_group().starts_with("Jobs")) sweep.needs_slurm = option->get_name();
    }
  });
}

CLI::App* add_sweep(CLI::App& app, const CLI::App& run, SweepRequest& sweep) {
  CLI::App* command = app.add_subcommand(
      "sweep", "Run a grid of parameters and rank counts, here or as SLURM jobs");
  command->add_option("MODEL", sweep.model, "A name from 'list', or a model file")->type_name("");
  command
      ->add_option("PARAMETERS", sweep.assignments,
                   "NAME=V1,V2... or, to vary several together, A:B=A1:B1,A2:B2...")
      ->type_name("");

  OptionGroup grid(*command, "Grid");
  grid.text("--ranks", "LIST", "Rank counts, such as 1,2,4 (default 1)", sweep.ranks);
  grid.value("--repeat", "NUMBER", "Runs of each point (default 1)",
             [&sweep](const std::string& text) {
               sweep.repeat = read_integer<std::uint32_t>("--repeat", text, 1);
             });
  grid.texts("--weak", "NAME", "Multiply this parameter by the rank count; may be repeated",
             sweep.weak);
  grid.text("--out", "DIR", "The sweep's folder (default sweep); what it has is not run again",
            sweep.out);

  OptionGroup passed(*command, "Each run");
  for (const std::string name :
       {"--until", "--input", "--seed", "--semantics", "--max-steps", "--warm-up", "--replications",
        "--encoding", "--partition", "--dialect", "--start", "--translate", "--allow-files"}) {
    passed.value(name, run.get_option(name)->get_type_name(), "As for 'run'",
                 [&sweep, name](const std::string& text) { sweep.passed[name] = text; });
  }
  passed.flag("--digest", "Compare the digests of all transitions too", sweep.digest);

  OptionGroup launching(*command, "Launching");
  launching.flag("--slurm", "Write job arrays and submit them", sweep.slurm);
  launching.flag("--dry-run", "Launch nothing: write the scripts, or print the commands",
                 sweep.dry_run);
  launching.text("--launcher", "WORDS", "Default mpirun, and 'srun --mpi=pmix' with --slurm",
                 sweep.launcher);
  launching.text("--time", "TIME", "Wall-clock limit of a run or job: 10min, 01:30:00", sweep.time);
  add_job_options(*command, sweep);
  return command;
}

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

std::string footer(const std::string& program, const Catalog& catalog) {
  const std::string model = catalog.empty() ? "MODEL" : catalog.front().name;
  return fmt::format(
      "Examples:\n"
      "  {0} list {1}\n"
      "  {0} run {1} --until 100\n"
      "  {0} run --help\n"
      "  mpirun -n 4 {0} run {1} --digest --json\n\n"
      "Exit status: 0 done; 1 the model or the run failed; 2 bad usage or input;\n"
      "75 stopped early, with a checkpoint to resume from.",
      program, model);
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
  const CLI::App* run_command = add_run(app, run);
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
  const CLI::App* sweep_command = add_sweep(app, *run_command, sweep);
  ReportRequest report;
  CLI::App* report_command =
      app.add_subcommand("report", "Rebuild a sweep's table and page from what has finished");
  report_command->add_option("DIR", report.folder, "The sweep's folder")->required()->type_name("");

  const bool has_one_model = catalog.size() == 1;
  const bool begins_with_arguments =
      words.empty() || words[0].find('=') != std::string::npos ||
      (words[0].starts_with('-') && app.get_option_no_throw(words[0]) == nullptr);
  if (has_one_model && begins_with_arguments) words.insert(words.begin(), "run");
  if (words.empty()) throw InputError("a command is needed.\n\n" + app.help());
  if (words[0] == "help") {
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
  if (!run_command->parsed()) return list;

  supply_model(run.model.name, run.assignments, catalog);
  if (run.trace.empty() && !run.trace_filters.empty())
    throw InputError("--trace-filter needs --trace FILE");
  return run;
}

}  // namespace exadevs::detail
