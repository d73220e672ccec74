#include <exadevs/cli/detail/tracers/tracer.hpp>
#include <exadevs/text/error.hpp>

#include <fmt/core.h>

#include <set>
#include <sstream>

namespace exadevs::detail {
namespace {

/// The items between some entries and some exits.
struct Throughput {
  std::int64_t entered = 0;
  std::int64_t left = 0;
  std::int64_t content = 0;
  std::int64_t peak = 0;
  Time since;
  Time area;

  /// The peak counts only contents that last, as those within an instant depend on its steps.
  void pass_to(const Time& now, const Time& warm_up) {
    if (const Time from = std::max(since, warm_up); now > from) {
      area += (now - from) * content;
      peak = std::max(peak, content);
    }
    since = now;
  }
};

/// Once, however many replications there are.
void warn_of_deficit(const std::string& section) {
  static std::set<std::string> warned;
  if (!warned.insert(section).second) return;
  std::fprintf(stderr,
               "--statistics '%s': more items left than entered, so its contents and times mean "
               "nothing. Name every entry, before the arrow.\n",
               section.c_str());
}

class StatisticsTracer final : public Tracer {
 public:
  StatisticsTracer(std::vector<std::string> texts, Time warm_up)
      : texts_(std::move(texts)), warm_up_(std::move(warm_up)), figures_(texts_.size()) {}

  void bind(const Model& model, const FlatModel& flat) override {
    for (const std::string& text : texts_) {
      const std::size_t equals = text.find('=');
      const std::size_t arrow = text.find("->", equals + 1);
      if (arrow == std::string::npos) {
        throw InputError(fmt::format(
            "--statistics: expected [NAME=]ENTRY,... -> EXIT,..., in quotes, but got '{}'", text));
      }
      const std::string name = equals == std::string::npos
                                   ? "statistics"
                                   : "statistics." + trimmed(text.substr(0, equals));
      if (std::ranges::count(sections_, name, &Section::name) != 0)
        throw InputError("--statistics: give each section a name of its own, as in 'shop=...'");
      const auto ports = [&](const std::string& list, bool are_exits) {
        std::vector<WatchedPort> all;
        std::istringstream parts(list + ',');
        for (std::string part; std::getline(parts, part, ',');)
          all.emplace_back("--statistics", trimmed(part), are_exits, model, flat);
        return all;
      };
      sections_.push_back({name, ports(text.substr(equals + 1, arrow - equals - 1), false),
                           ports(text.substr(arrow + 2), true)});
    }
  }

  using Recorder::format;
  void format(const Transition& event, std::string& record) override { count(event, record); }
  void format(const TopOutput& event, std::string& record) override { count(event, record); }

  void write(const Time& time, std::string_view record) override {
    for (Reader in(record); !in.empty();) {
      const auto [section, entered, left] = in.get<Change>();
      Throughput& figures = figures_[section];
      figures.pass_to(time, warm_up_);
      figures.content += entered - left;
      if (time < warm_up_) continue;
      figures.entered += entered;
      figures.left += left;
    }
  }

  void report(const Time& end, std::vector<Result>& results) const override {
    for (std::size_t i = 0; i < sections_.size(); ++i) {
      Throughput figures = figures_[i];
      figures.pass_to(end, warm_up_);
      if (figures.content < 0 || figures.area.is_negative()) warn_of_deficit(texts_[i]);
      const auto add = [&](const char* name, const Result::Figure& figure) {
        results.push_back({sections_[i].name, name, figure});
      };
      add("entered", figures.entered);
      add("left", figures.left);
      add("content", figures.content);
      add("max_content", std::max(figures.peak, figures.content));
      if (end > warm_up_) add("mean_content", (figures.area / (end - warm_up_)).to_double());
      if (figures.entered != 0) add("mean_time", (figures.area / figures.entered).to_double());
    }
  }

  std::string name() const override { return "--statistics"; }
  std::string save() override { return packed(figures_); }
  void resume(std::string_view saved) override { unpack(saved, figures_); }

 private:
  struct Section {
    std::string name;
    std::vector<WatchedPort> entries;
    std::vector<WatchedPort> exits;
  };
  struct Change {
    std::size_t section;
    std::int64_t entered;
    std::int64_t left;
  };

  template <class Event>
  void count(const Event& event, std::string& record) const {
    const auto passing = [&](const std::vector<WatchedPort>& ports) {
      std::int64_t messages = 0;
      for (const WatchedPort& port : ports) port.each(event, [&](const auto&...) { ++messages; });
      return messages;
    };
    for (std::size_t i = 0; i < sections_.size(); ++i) {
      const Change change{i, passing(sections_[i].entries), passing(sections_[i].exits)};
      if (change.entered != 0 || change.left != 0) record += packed(change);
    }
  }

  std::vector<std::string> texts_;
  Time warm_up_;
  std::vector<Section> sections_;
  std::vector<Throughput> figures_;
};

}  // namespace

std::unique_ptr<Tracer> make_statistics(const std::vector<std::string>& sections,
                                        const Time& warm_up) {
  return std::make_unique<StatisticsTracer>(sections, warm_up);
}

}  // namespace exadevs::detail
