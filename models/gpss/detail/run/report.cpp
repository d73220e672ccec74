#include <exadevs/gpss/detail/run/engine.hpp>
#include <exadevs/gpss/detail/run/report.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace exadevs::gpss {
namespace {

class ReportWriter {
 public:
  ReportWriter(const Program& program, const State& state, const Time& clock)
      : program_(program), state_(state), all_(state.entities), now_(clock.to_double()) {
    const Time span = clock - state.reset_at.to_time();
    span_ = span.to_double();
    add("clock", clock);
    add("relative_clock", span);
    add("block_executions", state.executions);
    each(Kind::facility, "facilities", &ReportWriter::add_facility);
    each(Kind::queue, "queues", &ReportWriter::add_queue);
    each(Kind::storage, "storages", &ReportWriter::add_storage);
    each(Kind::table, "tables", &ReportWriter::add_table);
    each(Kind::chain, "user_chains", &ReportWriter::add_chain);
    each(Kind::group, "groups", &ReportWriter::add_group);
    each(Kind::savevalue, "savevalues", &ReportWriter::add_savevalue);
    each(Kind::logic, "logic_switches", &ReportWriter::add_switch);
    each(Kind::matrix, "matrices", &ReportWriter::add_matrix);
    for (Id block = 0; block < state.blocks.size(); ++block) add_block(block);
  }

  Figures figures;

 private:
  void add(const std::string& name, Result::Figure figure) {
    figures.emplace_back(prefix_ + name, std::move(figure));
  }
  void add_flag(const std::string& name, bool is_set) { add(name, std::int64_t{is_set ? 1 : 0}); }
  void add_value(const std::string& name, const Number& value) {
    if (value.is_text()) return add(name, state_.control.texts[value.text_id()]);
    value.is_integer() ? add(name, value.truncated()) : add(name, value.to_double());
  }
  void each(Kind kind, const char* section, void (ReportWriter::*add_one)(Id)) {
    for (Id slot = 0; const std::string& name : entity_names(program_, state_, kind)) {
      prefix_ = fmt::format("{}.{}", section, name);
      (this->*add_one)(slot++);
    }
  }

  void add_block(Id block) {
    const BlockState& counts = state_.blocks[block];
    const Instruction& written = program_.blocks[counts.definition];
    prefix_ = fmt::format("blocks.{}", block + 1);
    add(".label", written.label);
    add(".type", written.name);
    add(".line", static_cast<std::int64_t>(written.place.line));
    add(".entries", counts.total);
    add(".current", counts.current);
  }

  Averages add_usage(const Usage& usage) {
    const Averages averages{usage, now_, span_};
    add(".entries", usage.entries);
    add(".current", usage.current);
    add(".maximum", usage.maximum);
    add(".average_contents", averages.contents());
    add(".average_time", averages.time());
    return averages;
  }

  void add_facility(Id slot) {
    const Facility& facility = all_.facilities[slot];
    const Averages averages{facility.usage, now_, span_};
    add(".entries", facility.usage.entries);
    add(".utilisation", averages.contents());
    add(".average_time", averages.time());
    add_flag(".available", facility.is_available);
    add(".owner", facility.owner.number);
    add(".interrupted", std::ssize(facility.interrupted));
  }

  void add_queue(Id slot) {
    const Queue& queue = all_.queues[slot];
    add(".average_nonzero_time", add_usage(queue.usage).time(queue.zero_entries));
    add(".zero_entries", queue.zero_entries);
    add(".percent_zeros", 100 * static_cast<double>(queue.zero_entries) /
                              static_cast<double>(std::max<std::int64_t>(queue.usage.entries, 1)));
  }

  void add_storage(Id slot) {
    const Storage& storage = all_.storages[slot];
    add(".capacity", std::max<std::int64_t>(storage.capacity, 0));
    add(".utilisation", add_usage(storage.usage).use_of(storage.capacity));
    add_flag(".available", storage.is_available);
  }

  void add_histogram(const Table& table, const Histogram& values) {
    add(".entries", values.entries);
    add(".mean", values.mean);
    add(".deviation", values.deviation());
    for (std::int64_t i = 0; i < std::ssize(values.counts); ++i) {
      if (i + 1 < std::ssize(values.counts)) {
        add(fmt::format(".classes.{}.upper_limit", i + 1),
            (table.first_limit + Number(i) * table.width).to_double());
      }
      add(fmt::format(".classes.{}.count", i + 1), values.counts[i]);
    }
  }

  void add_table(Id slot) {
    const Table& table = all_.tables[slot];
    if (table.definition == none) return;
    add_histogram(table, table.weighted);
    if (table.weighted.counts == table.unweighted.counts) return;
    prefix_ += ".unweighted";
    add_histogram(table, table.unweighted);
  }

  void add_chain(Id slot) { add_usage(all_.chains[slot].usage); }
  void add_group(Id slot) {
    add("", std::ssize(all_.groups[slot].members) + std::ssize(all_.groups[slot].numbers));
  }
  void add_savevalue(Id slot) { add_value("", all_.savevalues[slot]); }
  void add_switch(Id slot) { add_flag("", all_.switches[slot] != 0); }
  void add_matrix(Id slot) {
    const Matrix& matrix = all_.matrices[slot];
    for (std::int64_t i = 0; const Number& cell : matrix.cells) {
      add_value(fmt::format(".{}.{}", i / matrix.columns + 1, i % matrix.columns + 1), cell);
      ++i;
    }
  }

  const Program& program_;
  const State& state_;
  const Entities& all_;
  double now_;
  double span_ = 0;
  std::string prefix_;
};

}  // namespace

std::string noun_of(Kind kind) {
  constexpr std::array<const char*, kind_count> nouns{
      "block",     "facility",  "storage",       "queue",         "user chain", "logic switch",
      "savevalue", "matrix",    "table",         "function",      "variable",   "Boolean variable",
      "group",     "parameter", "random stream", "ampervariable", "name"};
  return nouns[static_cast<std::size_t>(kind)];
}

std::vector<std::string> entity_names(const Program& program, const State& state, Kind kind) {
  const Directory& known = program.directories[kind];
  std::vector<Key> keys = known.keys;
  keys.resize(keys.size() + state.entities.computed[kind].size());
  for (const auto& [key, slot] : state.entities.computed[kind]) keys[slot] = key;
  std::vector<std::string> names;
  std::set<std::string> taken;
  for (const Key& key : keys) {
    const auto name = known.names.find(key.number);
    std::string text = name != known.names.end() ? name->second : std::to_string(key.number);
    // One name or number may serve entities of several widths.
    if (!taken.insert(text).second) text += {'$', "FHBL"[static_cast<int>(key.width)]};
    names.push_back(text);
  }
  return names;
}

Figures report_at(const Program& program, const State& state, const Time& clock) {
  return ReportWriter(program, state, clock).figures;
}

Figures outcome_at(const Program& program, const State& state, const Time& end) {
  const Control& control = state.control;
  Figures figures{{"dialect", dialect_names[static_cast<std::size_t>(program.dialect)]},
                  {"dialect_reason", program.dialect_reason}};
  const bool is_cut_short = control.start != none;
  const Figures last = !is_cut_short && !control.last_report.empty()
                           ? control.last_report
                           : report_at(program, state, std::max(end - state.origin, state.clock));
  figures.insert(figures.end(), last.begin(), last.end());

  std::size_t number = 0;
  const auto add_earlier = [&](const Figures& report) {
    ++number;
    for (const auto& [name, figure] : report)
      figures.emplace_back(fmt::format("earlier_reports.{}.{}", number, name), figure);
  };
  for (const Figures& report : control.earlier_reports) add_earlier(report);
  if (is_cut_short && control.prints_last_report) add_earlier(control.last_report);

  for (std::size_t file = 0; file < control.files.size(); ++file) {
    const std::optional<std::string>& written = control.files[file].written;
    if (!written) continue;
    if (file != 0)
      figures.emplace_back(fmt::format("files.{}.path", file), program.files[file].path);
    figures.emplace_back(file == 0 ? "output" : fmt::format("files.{}.text", file), *written);
  }
  return figures;
}

}  // namespace exadevs::gpss
