#include <exadevs/cli/detail/trace/trace.hpp>
#include <exadevs/text/detail/csv.hpp>

#include <fmt/core.h>

namespace exadevs::detail {
namespace {

using text::csv_field;

class CsvTrace final : public Trace {
 public:
  using Trace::Trace;

  /// The version is a row like any other, as CSV has no comments.
  void open() override {
    Trace::open();
    file().write(
        fmt::format("time,step,model,event,port,value,sender\n"
                    "0,0,,format,,exadevs trace {},\n",
                    trace_version));
  }

 private:
  static void add_message(std::string& record, const std::string& start, std::string_view event,
                          const Message& message, const std::string& sender) {
    record += fmt::format("{},{},{},{},{}\n", start, event, csv_field(message.port),
                          csv_field(message.value.text()), csv_field(sender));
  }

  void describe(const Transition& transition, std::string& record) override {
    const std::string start = fmt::format("{},{},{}", transition.time.to_string(), transition.step,
                                          csv_field(transition.model.path()));
    for (const Message& message : transition.outputs)
      add_message(record, start, "send", message, "");
    for (const Message& message : transition.inputs)
      add_message(record, start, "receive", message, message.sender.path());
    record += fmt::format("{},{},,{},\n", start, name_of(transition.kind),
                          csv_field(transition.state.text()));
  }

  void describe(const TopOutput& output, std::string& record) override {
    add_message(record, fmt::format("{},{},", output.time.to_string(), output.step), "output",
                output.message, output.message.sender.path());
  }
};

}  // namespace

std::unique_ptr<Trace> make_csv_trace(const std::string& path) {
  return std::make_unique<CsvTrace>(path);
}

}  // namespace exadevs::detail
