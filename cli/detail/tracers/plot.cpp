#include <exadevs/cli/detail/model_source.hpp>
#include <exadevs/cli/detail/page/html.hpp>
#include <exadevs/cli/detail/tracers/charts.hpp>
#include <exadevs/cli/detail/tracers/tracer.hpp>
#include <exadevs/text/detail/output_file.hpp>
#include <exadevs/text/error.hpp>

#include <fmt/core.h>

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
      charts::Samples& samples = samples_[in.get<std::size_t>()];
      samples.add(time.to_double(), in.get<double>());
      if (samples.values.size() > max_values) {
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
      body += page::element("h2", page::escape(request_.plot_ports[i])) +
              charts::figures(samples_[i], rule_, request_.bins);
    file_->write(page::document("Messages on ports", body));
    file_->close();
  }

  void report(const Time& /*end*/, std::vector<Result>& results) const override {
    for (std::size_t i = 0; i < samples_.size(); ++i) {
      const std::string name = "plot." + request_.plot_ports[i];
      results.push_back({name, "count", static_cast<std::int64_t>(samples_[i].values.size())});
      if (samples_[i].values.empty()) continue;
      for (const auto& [figure, value] : charts::five_numbers(samples_[i].sorted(), rule_).named())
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

  template <class Event>
  void sample(const Event& event, std::string& record) const {
    if (event.time < warm_up_) return;
    for (std::size_t i = 0; i < ports_.size(); ++i) {
      ports_[i].each(event, [&](const ValueView& message, AtomicId /*model*/) {
        record += packed(std::pair(i, number_of(message)));
      });
    }
  }

  TracerRequest request_;
  charts::QuartileRule rule_;
  Time warm_up_;
  std::vector<WatchedPort> ports_;
  std::vector<charts::Samples> samples_;
  std::optional<text::OutputFile> file_;
};

}  // namespace

std::unique_ptr<Tracer> make_plot(const TracerRequest& request, const Time& warm_up) {
  return std::make_unique<PlotTracer>(request, warm_up);
}

}  // namespace exadevs::detail
