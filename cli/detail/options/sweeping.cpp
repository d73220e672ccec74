#include <exadevs/cli/detail/options/commands.hpp>

namespace exadevs::detail {
namespace {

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

}  // namespace

CLI::App* add_sweep(CLI::App& app, CLI::App& run, SweepRequest& sweep) {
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
    CLI::Option& of_run = *run.get_option(name);
    const auto pass = [&sweep, name](const std::string& text) { sweep.passed[name] = text; };
    offer(passed.value(name, of_run.get_type_name(), "As for 'run'", pass), {offered(of_run)});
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

}  // namespace exadevs::detail
