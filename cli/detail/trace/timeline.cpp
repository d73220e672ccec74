#include <exadevs/cli/detail/json_text.hpp>
#include <exadevs/cli/detail/page/application.hpp>
#include <exadevs/cli/detail/page/html.hpp>
#include <exadevs/cli/detail/requests.hpp>
#include <exadevs/cli/detail/summary.hpp>
#include <exadevs/cli/detail/trace/timeline_page.hpp>
#include <exadevs/cli/detail/trace/trace.hpp>
#include <exadevs/cli/detail/tracers/tracer.hpp>
#include <exadevs/core/detail/print.hpp>
#include <exadevs/core/error.hpp>
#include <exadevs/core/simulator.hpp>

#include <fmt/core.h>

#include <map>
#include <set>

// A browser holds a page's events in memory, so they are limited. Rank 0 can therefore keep them
// too, and write the page once it knows how the run ended.
namespace exadevs::detail {
namespace {

constexpr std::uint64_t max_timeline_events = 500'000;
constexpr std::uint64_t max_timeline_bytes = 32 << 20;
constexpr std::size_t max_shown_text = 2000;
/// Up to this size, rank 0 builds the model once more to learn its initial states.
constexpr AtomicId max_initial_states = 10'000;
constexpr int output_kind = 3;

/// A transition or an output, as a rank hands it in.
struct TimelineEntry {
  AtomicId model;
  std::int64_t step;
  /// Itself and its messages.
  std::uint64_t events;
  std::string json;
  std::vector<AtomicId> senders;
  /// For a collector.
  bool clears = false;
  std::vector<double> collected = {};
};

struct TimelineLoad {
  std::uint64_t events = 0;
  std::uint64_t bytes = 0;

  bool is_too_much() const { return events > max_timeline_events || bytes > max_timeline_bytes; }
};

/// What rank 0 has gathered, which checkpoints hold.
struct TimelineContent {
  bool is_from_start = true;
  TimelineLoad load = {};
  /// JSON, but for the brackets that close the last.
  std::string instants = {};
  Time now = {};
  std::set<AtomicId> models = {};
  std::map<AtomicId, charts::Samples> collectors = {};
};

std::string shown_json(const std::string& text) {
  return json_text(page::shortened(text, max_shown_text));
}

/// Values are texts, as a browser would round a large integer.
std::string named_json(std::string_view name, const StateFields::Value& value) {
  std::string text;
  print(text, value);
  return json_text(name) + ',' + shown_json(text);
}

std::string shown_state(const ValueView& state) {
  const std::optional<StateFields> fields = state.fields();
  if (!fields) return shown_json(state.text());
  return json_list(*fields, [](const StateFields::Field& field) {
    return '[' + named_json(field.name, field.value) + ']';
  });
}

std::int64_t page_id(AtomicId model) { return model == outside ? -1 : std::int64_t{model}; }

TimelineEntry timeline_entry(AtomicId model, std::int64_t step, int kind, const std::string& state,
                             std::span<const Message> sent, std::span<const Message> received) {
  TimelineEntry entry{
      model, step, (model == outside ? 0 : 1) + sent.size() + received.size(), {}, {}};
  const auto port_and_value = [](const Message& message) {
    return named_json(message.port, plain_value(message.value));
  };
  entry.json = fmt::format(
      "[{},{},{},{},{},{}]", step, page_id(model), kind, state,
      json_list(sent, [&](const Message& one) { return '[' + port_and_value(one) + ']'; }),
      json_list(received, [&](const Message& one) {
        entry.senders.push_back(one.sender.id());
        return fmt::format("[{},{}]", port_and_value(one), page_id(one.sender.id()));
      }));
  return entry;
}

class Timeline final : public Trace {
 public:
  using Trace::Trace;

  void bind(const RunRequest& request, const Model& model, bool is_writer) override {
    Trace::bind(request, model, is_writer);
    request_ = &request;
    flat_.emplace(model.network());
    if (is_writer && flat_->size() <= max_initial_states) learn_initial_states(model);
  }

  void open() override {
    Trace::open();
    is_open_ = true;
    content_.is_from_start = request_->options.checkpoints.resume.empty();
  }

  void write(const Time& time, std::string_view record) override {
    if (content_.load.is_too_much()) return;
    Reader in(record);
    auto entry = decoded<TimelineEntry>(in);
    const bool is_first = content_.instants.empty();
    std::string json = ",";
    if (is_first || time != content_.now) {
      json = fmt::format("{}[{},{},[", is_first ? "" : "]],\n", json_text(time.to_string()),
                         page::place_of(time));
    }
    json += entry.json;
    content_.now = time;
    content_.load.events += entry.events;
    content_.load.bytes += json.size();
    entry.senders.push_back(entry.model);
    for (const AtomicId model : entry.senders) {
      if (model == outside || content_.load.is_too_much()) continue;
      if (content_.models.insert(model).second) content_.load.bytes += flat_->path(model).size();
    }
    if (content_.load.is_too_much()) return;
    content_.instants += json;
    if (entry.clears) content_.collectors.erase(entry.model);
    for (const double value : entry.collected)
      content_.collectors[entry.model].add(time.to_double(), value);
  }

  void close() override {}

  std::string save() override {
    Writer out;
    encode(out, content_);
    return std::string(out.view());
  }

  void resume(std::string_view saved) override {
    open();
    Reader in(saved);
    decode(in, content_);
  }

  void conclude(const Summary& summary) override {
    TimelinePage shown = page_until(summary.end_time);
    shown.lead += fmt::format(" It made {}, and ended {}.",
                              counted(summary.transitions, "transition"), ending_text(summary));
    shown.results = &summary.results;
    finish(shown);
  }

  void conclude_with_failure(const std::string& message) override {
    if (!is_open_) return;
    TimelinePage shown = page_until(content_.now);
    shown.failure = message;
    try {
      finish(shown);
    } catch (const std::system_error& error) {
      std::fprintf(stderr, "%s\n", error.what());  // The run's own failure sets the status.
    }
  }

  std::string remark() const override {
    return content_.load.is_too_much() ? path() + ": " + limit_remark() : "";
  }

 private:
  void describe(const Transition& event, std::string& record) override {
    if (is_past_limit(event.time, event.step)) return;
    TimelineEntry entry = timeline_entry(event.model.id(), event.step, static_cast<int>(event.kind),
                                         shown_state(event.state), event.outputs, event.inputs);
    if (is_collector(entry.model)) {
      for (const Message& message : event.inputs) {
        if (message.port == "clear") {
          entry.clears = true;
        } else if (event.time >= request_->options.settings.warm_up) {
          entry.collected.push_back(number_of(message.value));
        }
      }
    }
    hand_in(entry, record);
  }

  void describe(const TopOutput& event, std::string& record) override {
    if (is_past_limit(event.time, event.step)) return;
    hand_in(timeline_entry(outside, event.step, output_kind, R"("")", {}, {&event.message, 1}),
            record);
  }

  /// Once a rank's earlier steps alone are too much, the page cannot hold any of its later ones.
  bool is_past_limit(const Time& time, std::int64_t step) {
    if (time == own_time_ && step == own_step_) return false;
    if (own_load_.is_too_much()) return true;
    own_time_ = time;
    own_step_ = step;
    return false;
  }

  void hand_in(const TimelineEntry& entry, std::string& record) {
    own_load_.events += entry.events;
    own_load_.bytes += entry.json.size();
    Writer out;
    encode(out, entry);
    record += out.view();
  }

  /// The ports tell, whether it is a building block or the user's own.
  bool is_collector(AtomicId model) const {
    const Interface& ports = *flat_->group_of(model).member->interface;
    return ports.outputs.empty() && ports.inputs.size() == 2 && ports.inputs[0].name == "input" &&
           ports.inputs[1].name == "clear";
  }

  void learn_initial_states(const Model& model) {
    try {
      const Simulator start(model, request_->options.settings);
      std::size_t bytes = 0;
      for (AtomicId id = 0; id < flat_->size() && bytes < max_timeline_bytes / 4; ++id) {
        if (!filter().shows(id)) continue;
        const std::string name = flat_->path(id);
        bytes += name.size() + (initial_[id] = shown_state(start.state(name))).size();
      }
    } catch (const std::exception&) {
      // The model has another time type, or a fault that the run itself reports.
      initial_.clear();
    }
  }

  std::string limit_remark() const {
    return fmt::format(
        "The timeline and its plots stop at time {}, as a page holds at most {} transitions and "
        "messages, or {} MiB of them. To see later ones, choose models with --trace-filter, or "
        "trace to .vcd, .csv or .jsonl.",
        content_.now.to_string(), max_timeline_events, max_timeline_bytes >> 20);
  }

  std::string page_json(const Time& end) const {
    std::set<AtomicId> models = content_.models;
    for (const auto& [id, state] : initial_) models.insert(id);
    const auto model_json = [this](AtomicId id) {
      const bool is_known = content_.is_from_start && initial_.contains(id);
      return fmt::format("[{},{},{},{}]", id, json_text(flat_->path(id)),
                         is_known ? initial_.at(id) : "null", is_collector(id));
    };
    return fmt::format(R"({{"from_start":{},"end":{{{}}},"models":{},"instants":[{}{}]}})",
                       content_.is_from_start, page::time_members(end),
                       json_list(models, model_json), content_.instants,
                       content_.instants.empty() ? "" : "]]");
  }

  TimelinePage page_until(const Time& end) const {
    const RunRequest& request = *request_;
    const Settings& settings = request.options.settings;
    const bool is_cut = content_.load.is_too_much();
    TimelinePage shown{page::title_of(request.model.name, request.assignments),
                       fmt::format("A run of {} with seed {} and {} semantics.",
                                   counted(flat_->size(), "atomic model"), settings.seed,
                                   name_of(settings.semantics))};
    if (is_cut) shown.remarks.push_back(limit_remark());
    if (!content_.is_from_start)
      shown.remarks.emplace_back("The timeline begins where the run was resumed.");
    if (request.model.is_program() && flat_->size() == 1)
      shown.remarks.emplace_back("With --translate blocks, each block and each entity has a lane.");
    shown.json =
        page_json(is_cut || end.is_infinite() ? content_.now : std::max(end, content_.now));
    for (const auto& [id, samples] : content_.collectors)
      shown.collectors.emplace_back(flat_->path(id), &samples);
    shown.quartiles = charts::quartile_rule(request.tracers.quartiles);
    shown.bins = request.tracers.bins;
    return shown;
  }

  void finish(const TimelinePage& shown) {
    file().write(shown.html());
    file().close();
  }

  const RunRequest* request_ = nullptr;
  std::optional<FlatModel> flat_;
  TimelineLoad own_load_;
  Time own_time_;
  std::int64_t own_step_ = 0;

  // Rank 0 only.
  bool is_open_ = false;
  std::map<AtomicId, std::string> initial_;
  TimelineContent content_;
};

}  // namespace

std::unique_ptr<Trace> make_timeline(const std::string& path) {
  page::require_bundle("timeline", "--trace " + path);
  return std::make_unique<Timeline>(path);
}

}  // namespace exadevs::detail
