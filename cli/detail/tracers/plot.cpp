#include <exadevs/cli/detail/model_source.hpp>
#include <exadevs/cli/detail/page/html.hpp>
#include <exadevs/cli/detail/summary.hpp>
#include <exadevs/cli/detail/tracers/charts.hpp>
#include <exadevs/cli/detail/tracers/tracer.hpp>
#include <exadevs/text/error.hpp>
#include <exadevs/text/output_file.hpp>

#include <fmt/core.h>

#include <cmath>

namespace exadevs::detail {
namespace {

class PlotTracer final : public Tracer {
 public:
  PlotTracer(const TracerRequest& request, Time warm_up)
      : request_(request),
        rule_(charts::quartile_rule(request.quartiles)),
        warm_up_(std::move(warm_up)),
        samples_(request.plot_ports.size()) {
    if (!request.plot.empty() && extension_of(request.plot) != ".html")
      throw InputError({request.plot}, "the name of a plot must end in .html.");
    if (request.bins > max_bins)
      throw InputError(fmt::format("--bins: there may be at most {}", max_bins));
  }

  void bind(const Model& model, const FlatModel& flat) override {
    for (const std::string& text : request_.plot_ports) {
      if (std::ranges::count(request_.plot_ports, text) > 1)
        throw InputError(fmt::format("--plot-port '{}' is given twice", text));
      ports_.emplace_back("--plot-port", text, true, model, flat);
    }
  }

  using Recorder::format;
  void format(const Transition& event, std::string& record) override { sample(event, record); }
  void format(const TopOutput& event, std::string& record) override { sample(event, record); }

  void open() override {
    if (!request_.plot.empty()) file_.emplace(request_.plot);
  }

  void write(const Time& time, std::string_view record) override {
    for (Reader in(record); !in.empty();) {
      Samples& samples = samples_[in.get<std::size_t>()];
      const auto value = in.get<double>();
      if (!std::isfinite(value) || !std::isfinite(time.to_double())) {
        ++samples.skipped;
      } else if (samples.values.size() < max_values) {
        samples.times.push_back(time.to_double());
        samples.values.push_back(value);
      } else {
        throw std::length_error(
            fmt::format("--plot keeps at most {} values of a port", max_values));
      }
    }
  }

  void close() override {
    if (!file_) return;
    std::string body = page::element("h1", "Messages on ports") +
                       page::element("p", "Quartiles: " + request_.quartiles + " rule.", "lead");
    for (std::size_t i = 0; i < samples_.size(); ++i)
      body += page::element("h2", page::escape(request_.plot_ports[i])) + section(samples_[i]);
    file_->write(page::document("Messages on ports", body));
    file_->close();
  }

  void report(const Time& /*end*/, std::vector<Result>& results) const override {
    for (std::size_t i = 0; i < samples_.size(); ++i) {
      const std::string name = "plot." + request_.plot_ports[i];
      results.push_back({name, "count", static_cast<std::int64_t>(samples_[i].values.size())});
      if (samples_[i].values.empty()) continue;
      for (const auto& [figure, value] : named(charts::five_numbers(samples_[i].sorted(), rule_)))
        results.push_back({name, figure, value});
    }
  }

  std::string name() const override { return "--plot"; }
  std::string save() override { return packed(samples_); }
  void resume(std::string_view saved) override {
    open();
    unpack(saved, samples_);
  }

 private:
  static constexpr std::size_t max_values = 20'000'000;
  static constexpr std::size_t max_bins = 400;

  struct Samples {
    std::vector<double> times;
    std::vector<double> values;
    std::uint64_t skipped = 0;

    std::vector<double> sorted() const {
      std::vector<double> copy = values;
      std::sort(copy.begin(), copy.end());
      return copy;
    }
  };

  static std::array<std::pair<const char*, double>, 5> named(const charts::FiveNumbers& five) {
    return {{{"min", five.min},
             {"q1", five.q1},
             {"median", five.median},
             {"q3", five.q3},
             {"max", five.max}}};
  }

  static double number_in(const ddml::Value& value) {
    if (value.boolean() != nullptr) return *value.boolean() ? 1 : 0;
    return value.is(ddml::kind::numeric) ? value.to_double() : std::nan("");
  }

  template <class Event>
  void sample(const Event& event, std::string& record) const {
    if (event.time < warm_up_) return;
    for (std::size_t i = 0; i < ports_.size(); ++i) {
      ports_[i].each(event, [&](const ValueView& message, AtomicId /*model*/) {
        record += packed(std::pair(i, number_in(value_of(message))));
      });
    }
  }

  std::string section(const Samples& samples) const {
    std::string note = counted(samples.values.size(), "value");
    if (samples.skipped != 0)
      note += fmt::format(", and {} with no finite number", counted(samples.skipped, "message"));
    if (samples.values.empty()) return page::element("p", note, "note");
    const std::vector<double> sorted = samples.sorted();
    const charts::FiveNumbers five = charts::five_numbers(sorted, rule_);
    for (const auto& [figure, value] : named(five))
      note += fmt::format("; {} {:.6g}", figure, value);
    return page::element("p", note, "note") +
           page::element("div",
                         charts::series(samples.times, samples.values) +
                             charts::histogram(sorted, request_.bins) +
                             charts::box_plot(sorted, five),
                         "plots");
  }

  TracerRequest request_;
  charts::QuartileRule rule_;
  Time warm_up_;
  std::vector<WatchedPort> ports_;
  std::vector<Samples> samples_;
  std::optional<text::OutputFile> file_;
};

}  // namespace

std::unique_ptr<Tracer> make_plot(const TracerRequest& request, const Time& warm_up) {
  return std::make_unique<PlotTracer>(request, warm_up);
}

}  // namespace exadevs::detail
