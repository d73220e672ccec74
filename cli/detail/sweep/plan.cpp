#include <exadevs/cli/detail/gpss_program.hpp>
#include <exadevs/cli/detail/library.hpp>
#include <exadevs/cli/detail/load/libraries.hpp>
#include <exadevs/cli/detail/requests.hpp>
#include <exadevs/cli/detail/summary.hpp>
#include <exadevs/cli/detail/sweep/plan.hpp>
#include <exadevs/ddml/ddml.hpp>
#include <exadevs/text/detail/printable.hpp>
#include <exadevs/text/detail/read.hpp>
#include <exadevs/text/detail/suggest.hpp>

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <ctime>
#include <filesystem>
#include <set>

namespace exadevs::detail::sweep {
namespace {

void refuse_launcher() {
  const auto has = [](const char* variable) { return std::getenv(variable) != nullptr; };
  // An interactive shell on a compute node is a step too, and a fair place to start a sweep.
  const bool is_step = has("SLURM_STEP_NUM_TASKS") && !has("SLURM_PTY_PORT");
  if (is_step || has("OMPI_COMM_WORLD_SIZE") || has("PMIX_RANK") || has("PMI_RANK")) {
    throw InputError(
        "a sweep launches its own runs, so start it without mpirun or srun, and give the rank "
        "counts as in --ranks 1,2,4");
  }
}

void require_file(const std::string& path) {
  if (std::error_code ignored; !std::filesystem::is_regular_file(path, ignored))
    throw InputError({path}, "no such regular file. Every run reads it, so it cannot be a pipe.");
}

std::string contents_mark(const std::string& path) {
  require_file(path);
  return "a file with the hash " + fingerprint(*read_file(path));
}

/// Covers the files that it includes.
std::string model_mark(const ModelSource& model) {
  if (model.is_program()) return "a program with the hash " + load_program(model).entry.revision;
  std::string texts;
  const auto open = [&](const std::string& path) {
    std::string text = ddml::from_disk(model.encoding)(path);
    texts += fingerprint(text);
    return text;
  };
  ddml::load(model.name, open, library());
  return "a file with the hash " + fingerprint(texts);
}

std::string partition_mark(const std::string& method) {
  const Words methods{"auto", "blocks", "round-robin", "metis"};
  if (std::ranges::count(methods, method) != 0) return method;
  if (std::error_code ignored; std::filesystem::exists(method, ignored))
    return contents_mark(method);
  throw InputError(fmt::format(
      "--partition: '{}' is neither a method nor a file.{} SLURM's partition is --slurm-partition.",
      method, text::suggestion(method, methods)));
}

Values settings_of(const RunRequest& run, const ModelEntry& entry, const SweepRequest& request,
                   const Words& weak) {
  const Settings& settings = run.options.settings;
  Values all{{"the model", run.model.is_file() ? model_mark(run.model) : entry.name},
             {"--until", run.until.value_or(entry.until).to_string()},
             {"--seed", std::to_string(settings.seed)},
             {"--semantics", std::string(name_of(settings.semantics))},
             {"--partition", partition_mark(run.options.partition)}};
  if (!run.input.empty()) all["--input"] = contents_mark(run.input);
  if (!run.model.encoding.empty()) all["--encoding"] = text::printable(run.model.encoding);
  if (run.options.digest) all["--digest"] = "given";
  if (!weak.empty()) all["--weak"] = join(weak, ", ");
  for (const auto& [option, value] : request.passed) {
    // These two decide only whether a run fails.
    if (option != "--max-steps" && option != "--allow-files")
      all.try_emplace(option, text::printable(value));
  }
  return all;
}

/// Only building a model tries its values. That may be slow, so each value is tried once.
void try_values(const ModelEntry& entry, const std::vector<Run>& runs) {
  std::set<std::string> tried;
  for (const Run& run : runs) {
    const Words assignments = assignments_of(run.values);
    const std::size_t before = tried.size();
    tried.insert(assignments.begin(), assignments.end());
    if (tried.size() == before) continue;
    try {
      entry.build(Arguments(entry.parameters, assignments));
    } catch (const InputError&) {
      throw;
    } catch (const std::exception&) {
      continue;  // The model's own fault, which the run's row will tell.
    }
  }
}

Words launcher_of(const SweepRequest& request) {
  const std::string typed = !request.launcher.empty() ? request.launcher
                            : request.slurm           ? "srun"
                                                      : "mpirun";
  Words words = split(typed == "srun" ? "srun --mpi=pmix" : typed, ' ');
  // A job may find its launcher through a module.
  if (words.empty() || (!request.slurm && !request.dry_run && !is_installed(words.front())))
    throw InputError(fmt::format("cannot find the launcher '{}'; see --launcher", typed));
  return words;
}

std::string date_now() {
  const std::time_t now = std::time(nullptr);
  std::array<char, 32> text{};
  std::strftime(text.data(), text.size(), "%Y-%m-%d %H:%M UTC", std::gmtime(&now));
  return text.data();
}

std::string build_of(const std::string& executable) {
  std::string bytes = read_file(executable).value_or("");
  for (const load::Library& loaded : load::libraries()) bytes += std::to_string(loaded.hash);
  return fingerprint(bytes);
}

void refuse_other_sweep(const Manifest& wanted, const Folder& folder, const Manifest& stored) {
  // The model comes last in the alphabet and first in importance.
  std::map<std::string, std::string, std::greater<>> all(wanted.settings.begin(),
                                                         wanted.settings.end());
  all.insert(stored.settings.begin(), stored.settings.end());
  for (const auto& member : all) {
    const auto in = [&](const Manifest& manifest) {
      const auto found = manifest.settings.find(member.first);
      return found == manifest.settings.end() ? "not given" : found->second;
    };
    if (in(wanted) == in(stored)) continue;
    throw InputError(
        {folder.path},
        fmt::format("this folder holds a different sweep: {} is {} there, and {} here. "
                    "Choose another folder with --out.",
                    member.first, in(stored), in(wanted)));
  }
}

}  // namespace

Plan make_plan(const SweepRequest& request, const Catalog& catalog, Job& job) {
  refuse_launcher();
  if (!request.slurm && !request.needs_slurm.empty())
    throw InputError(request.needs_slurm + " needs --slurm");
  if (request.wait && request.dry_run) throw InputError("--dry-run leaves nothing to --wait for");

  Words words{"run", request.model, "--json", "--quiet"};
  for (const auto& [option, value] : request.passed)
    words.push_back(fmt::format("{}={}", option, value));
  if (request.digest) words.emplace_back("--digest");
  if (request.model.empty()) load_model({}, catalog, job);
  // Read as each run will read them.
  const auto run =
      std::get<RunRequest>(parse_command_line(request.command.front(), words, catalog));
  if (run.model.is_file()) require_file(run.model.name);
  const ModelEntry entry = load_model(run.model, catalog, job);
  Grid grid = make_grid(request);

  Plan plan;
  const std::string executable = std::filesystem::read_symlink("/proc/self/exe").string();
  words.insert(words.begin(), executable);
  for (const std::string& option : load::options()) words.push_back(option);
  plan.launch = {launcher_of(request), words,
                 request.time.empty() ? 0 : read_seconds("--time", request.time)};

  Manifest& manifest = plan.manifest;
  const std::set weak(request.weak.begin(), request.weak.end());
  manifest.weak.assign(weak.begin(), weak.end());
  manifest.settings = settings_of(run, entry, request, manifest.weak);
  try_values(entry, grid.runs);
  manifest.id =
      fingerprint(fmt::format("{} {} {}", host_name(), getpid(), std::time(nullptr))).substr(8);
  manifest.model = text::printable(request.model);
  manifest.names = grid.names;
  const Arguments defaults(entry.parameters, {});
  for (const std::string& name : grid.names) manifest.defaults[name] = defaults.text(name);
  manifest.invocations = {{shell_line(request.command), host_name(), date_now(), EXADEVS_VERSION,
                           build_of(executable)}};
  manifest.runs = std::move(grid.runs);
  return plan;
}

std::vector<std::size_t> merge(const Manifest& wanted, const Folder& folder, Manifest& stored) {
  refuse_other_sweep(wanted, folder, stored);
  for (const std::string& name : wanted.names) {
    if (stored.defaults.emplace(name, wanted.defaults.at(name)).second)
      stored.names.push_back(name);
  }
  const auto key_of = [&](const Run& run) {
    return std::tuple(stored.complete(run.series), run.ranks, run.repeat);
  };
  std::map<std::tuple<Values, unsigned, unsigned>, std::size_t> known;
  for (std::size_t index = 0; index < stored.runs.size(); ++index)
    known[key_of(stored.runs[index])] = index;
  std::vector<std::size_t> indices;
  for (const Run& run : wanted.runs) {
    const auto [found, is_new] = known.emplace(key_of(run), stored.runs.size());
    if (is_new) stored.runs.push_back(run);
    indices.push_back(found->second);
  }
  return indices;
}

}  // namespace exadevs::detail::sweep
