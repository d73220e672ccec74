#include <exadevs/cli/detail/options/commands.hpp>
#include <exadevs/cli/detail/summary.hpp>

namespace exadevs::detail {
namespace {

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
  tracers.text(
      "--quartiles", "RULE",
      "default, tukey, minitab, freund-perles, moore-mccabe or\nmendenhall-sincich",
      asked.quartiles,
      {"default", "tukey", "minitab", "freund-perles", "moore-mccabe", "mendenhall-sincich"});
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
  simulation.choice(
      "--semantics", "NAME", "parallel (default), classic or complete-bags",
      {semantics_names.begin(), semantics_names.end()},
      [&settings](std::size_t chosen) { settings.semantics = static_cast<Semantics>(chosen); });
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
            request.options.partition, partition_methods());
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

}  // namespace

CLI::App* add_run(CLI::App& app, RunRequest& run) {
  CLI::App* command = app.add_subcommand("run", "Simulate a model, alone or under mpirun or srun");
  add_simulation(*command, run, "(- is standard input)");
  OptionGroup simulation(*command, "Simulation");
  simulation.choice(
      "--time", "TYPE",
      "exact (default), rsfp, mbfp, safe-float or double, for\ndevstone, phold and tick-counter",
      {time_kind_names.begin(), time_kind_names.end()},
      [&run](std::size_t chosen) { run.time = static_cast<TimeKind>(chosen); });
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
  method.choice("--method", "NAME", "exact (default), or bounds for a model that is not linear",
                {"exact", "bounds"}, [&options](std::size_t chosen) {
                  options.method = static_cast<ExploreOptions::Method>(chosen);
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
  results.choice("--tree-of", "NAME", "states (default), or outputs alone", {"states", "outputs"},
                 [&explore](std::size_t chosen) { explore.only_outputs = chosen == 1; });
  results.text("--leaves", "FILE", "Write each leaf's outputs and witness as a line of JSON",
               explore.leaves);
  results.flag("--json", "Print the summary as one JSON object", explore.json);
  results.flag("--quiet", "Show no progress on standard error", explore.quiet);
  return command;
}

}  // namespace exadevs::detail
