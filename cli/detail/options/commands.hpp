#pragma once

#include <exadevs/cli/detail/options/group.hpp>
#include <exadevs/cli/detail/requests.hpp>

namespace exadevs::detail {

void add_encoding(OptionGroup& group, ModelSource& model);
void add_gpss_options(CLI::App& command, gpss::Options& options);

// Each adds a command, whose options fill in the request.
CLI::App* add_run(CLI::App& app, RunRequest& run);
CLI::App* add_explore(CLI::App& app, ExploreRequest& explore);
CLI::App* add_sweep(CLI::App& app, const CLI::App& run, SweepRequest& sweep);
CLI::App* add_check(CLI::App& app, CheckRequest& check);
CLI::App* add_edit(CLI::App& app, EditRequest& edit);
CLI::App* add_draw(CLI::App& app, DrawRequest& draw);
CLI::App* add_export(CLI::App& app, ExportRequest& asked);

}  // namespace exadevs::detail
