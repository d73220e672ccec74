#pragma once

#include <exadevs/cli/detail/help/outline.hpp>
#include <exadevs/cli/detail/options/group.hpp>
#include <exadevs/cli/detail/requests.hpp>

namespace exadevs::detail {

inline std::vector<std::string> partition_methods() {
  return {"auto", "blocks", "round-robin", "metis"};
}

void add_encoding(OptionGroup& group, ModelSource& model);
void add_gpss_options(CLI::App& command, gpss::Options& options);

// Each adds a command, whose options fill in the request.
CLI::App* add_run(CLI::App& app, RunRequest& run);
CLI::App* add_explore(CLI::App& app, ExploreRequest& explore);
CLI::App* add_sweep(CLI::App& app, CLI::App& run, SweepRequest& sweep);
CLI::App* add_check(CLI::App& app, CheckRequest& check);
CLI::App* add_edit(CLI::App& app, EditRequest& edit);
CLI::App* add_draw(CLI::App& app, DrawRequest& draw);
CLI::App* add_export(CLI::App& app, ExportRequest& asked);
/// Comes last, as it knows the other commands.
void add_help(CLI::App& app);

std::vector<help::Command> commands_of(CLI::App& app);
/// For words that begin with `help`: the man page or a completion script, if they ask for one.
std::optional<std::string> generated_help(const std::vector<std::string>& words,
                                          const help::Outline& outline);

}  // namespace exadevs::detail
