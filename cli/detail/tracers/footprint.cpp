#include <exadevs/cli/detail/tracers/tracer.hpp>
#include <exadevs/ddml/detail/arithmetic.hpp>
#include <exadevs/ddml/detail/compile.hpp>
#include <exadevs/ddml/detail/evaluate.hpp>
#include <exadevs/text/detail/csv.hpp>
#include <exadevs/text/detail/output_file.hpp>

#include <fmt/core.h>

#include <map>

namespace exadevs::detail {
namespace {

class FootprintTracer final : public Tracer {
  using Value = ddml::Value;

 public:
  FootprintTracer(const TracerRequest& request, Time warm_up)
      : texts_(request.footprints), path_(request.footprint_items), warm_up_(std::move(warm_up)) {}

  void bind(const Model& model, const FlatModel& flat) override {
    flat_ = &flat;
    for (const std::string& text : texts_) {
      const std::size_t equals = text.find('=');
      if (equals == std::string::npos)
        throw InputError(fmt::format("--footprint: expected PORT=COST, but got '{}'", text));
      const ddml::Node written{
          ddml::Node::Kind::scalar, {}, trimmed(text.substr(equals + 1)), true};
      const ddml::Scope scope{.names = {{"value", {ddml::Op::argument}}}};
      try {
        prices_.push_back({text,
                           {"--footprint", trimmed(text.substr(0, equals)), false, model, flat},
                           ddml::compile(written, scope, ddml::use::arguments | ddml::use::now)});
      } catch (const ddml::Fault& fault) {
        throw InputError(fmt::format("--footprint '{}': {}", text, fault.cause()));
      }
    }
  }

  using Recorder::format;
  void format(const Transition& event, std::string& record) override { charge(event, record); }
  void format(const TopOutput& event, std::string& record) override { charge(event, record); }

  void open() override {
    if (!path_.empty()) file_.emplace(path_);
  }

  /// Costs are worked out here, so that a failing one is the same on any number of ranks.
  void write(const Time& time, std::string_view record) override {
    for (Reader in(record); !in.empty();) {
      const auto [price, model, item] = decoded<Passage>(in);
      const Value cost = cost_of(prices_[price], item, time);
      add(costs_.total, cost);
      if (model != none) add(costs_.of_model[model], cost);
      if (file_) add(costs_.of_item[item.to_string()], cost);
    }
  }

  void close() override {
    if (!file_) return;
    std::vector<std::pair<std::string, Value>> items(costs_.of_item.begin(), costs_.of_item.end());
    std::ranges::stable_sort(items,
                             [](const auto& a, const auto& b) { return b.second < a.second; });
    file_->write("# exadevs footprint 1\nitem,cost\n");
    for (const auto& [item, cost] : items)
      file_->write(text::csv_field(item) + ',' + cost.to_string() + '\n');
    file_->close();
  }

  void report(const Time& /*end*/, std::vector<Result>& results) const override {
    results.push_back({"footprint", "total", costs_.total.to_double()});
    for (const auto& [model, cost] : costs_.of_model)
      results.push_back({"footprint." + flat_->path(model), "cost", cost.to_double()});
  }

  std::string name() const override { return "--footprint"; }
  std::string save() override { return packed(costs_); }
  void resume(std::string_view saved) override {
    open();
    unpack(saved, costs_);
  }

 private:
  struct Price {
    std::string text;
    WatchedPort port;
    ddml::Expression cost;
  };
  struct Passage {
    std::size_t price = 0;
    AtomicId model = 0;
    Value item;
  };
  struct Costs {
    Value total;
    std::map<AtomicId, Value> of_model;
    std::map<std::string, Value> of_item;
  };

  static void add(Value& sum, const Value& cost) {
    sum = ddml::detail::arithmetic(ddml::Op::add, sum, cost);
  }

  static Value cost_of(const Price& price, const Value& item, const Time& time) {
    try {
      ddml::Frame frame{.arguments = &item, .now = &time};
      Value cost = evaluate(price.cost, frame);
      if (cost.is(ddml::kind::numeric)) return cost;
      throw ddml::Fault(ddml::Position(), "a cost must be a number, not " + cost.quoted());
    } catch (const ddml::Fault& fault) {
      throw std::runtime_error(fmt::format("--footprint '{}', at time {}: {}", price.text,
                                           time.to_string(), fault.cause()));
    }
  }

  template <class Event>
  void charge(const Event& event, std::string& record) const {
    if (event.time < warm_up_) return;
    for (std::size_t i = 0; i < prices_.size(); ++i) {
      prices_[i].port.each(event, [&](const ValueView& item, AtomicId model) {
        record += packed(Passage{i, model, value_of(item)});
      });
    }
  }

  std::vector<std::string> texts_;
  std::string path_;
  Time warm_up_;
  const FlatModel* flat_ = nullptr;
  std::vector<Price> prices_;
  Costs costs_;
  std::optional<text::OutputFile> file_;
};

}  // namespace

std::unique_ptr<Tracer> make_footprint(const TracerRequest& request, const Time& warm_up) {
  return std::make_unique<FootprintTracer>(request, warm_up);
}

}  // namespace exadevs::detail
