#include <exadevs/cli/detail/options/commands.hpp>

namespace exadevs::detail {

void add_encoding(OptionGroup& group, ModelSource& model) {
  group.text("--encoding", "NAME",
             "Code page of the files read, such as cp1251 (default: detected)", model.encoding);
}

void add_gpss_options(CLI::App& command, gpss::Options& options) {
  OptionGroup group(command, "GPSS programs");
  group.text("--dialect", "NAME", "h, world or v (default: detected); makes any file a program",
             options.dialect, {"h", "world", "v"});
  group.integer<std::int64_t>("--start", "The count of the last START, or of a program without one",
                              1, options.start);
  group.text("--translate", "NAME", "atomic (default), or blocks: a component for each block",
             options.translation, {"atomic", "blocks"});
  group.texts("--allow-files", "DIR", "Let the program use files here too; may be repeated",
              options.folders);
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
  ranks.text("--partition", "METHOD", "As for 'run'", draw.partition, partition_methods());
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

}  // namespace exadevs::detail
