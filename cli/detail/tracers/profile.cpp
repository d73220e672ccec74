#include <exadevs/cli/detail/trace/trace.hpp>
#include <exadevs/cli/detail/tracers/tracer.hpp>
#include <exadevs/text/detail/csv.hpp>

#include <fmt/core.h>

#include <map>

namespace exadevs::detail {
namespace {

class ProfileTracer final : public Tracer {
 public:
  ProfileTracer(std::string path, Time warm_up)
      : path_(std::move(path)), warm_up_(std::move(warm_up)) {}

  void bind(const Model& /*model*/, const FlatModel& flat) override { flat_ = &flat; }

  bool watches_outputs() const override { return false; }
  using Recorder::format;
  void format(const Transition& transition, std::string& record) override {
    if (transition.time < warm_up_) return;
    const AtomicId id = transition.model.id();
    const Interface& ports = *flat_->group_of(id).member->interface;
    const auto add = [&](const Key& key) {
      record.append(reinterpret_cast<const char*>(key.data()), sizeof key);
    };
    add({id, static_cast<Index>(transition.kind), 0, 0});
    for (const Message& message : transition.inputs)
      add({id, received, number_of(message.port, ports.inputs), message.sender.id()});
    for (const Message& message : transition.outputs)
      add({id, sent, number_of(message.port, ports.outputs), 0});
  }

  void open() override { file_.emplace(path_); }
  void write(const Time& /*time*/, std::string_view record) override {
    for (Reader in(record); !in.empty();) ++counts_[in.get<Key>()];
  }
  void close() override {
    static constexpr std::array events{"internal", "external", "confluent", "received", "sent"};
    file_->write("# exadevs profile 1\nmodel,event,port,from,count\n");
    for (const auto& [key, count] : counts_) {
      const auto [id, event, port, sender] = key;
      const Interface& ports = *flat_->group_of(id).member->interface;
      const std::string name =
          event < received ? "" : (event == sent ? ports.outputs : ports.inputs).at(port).name;
      file_->write(fmt::format("{},{},{},{},{}\n", text::csv_field(flat_->path(id)),
                               events.at(event), text::csv_field(name),
                               event == received ? text::csv_field(flat_->path(sender)) : "",
                               count));
    }
    file_->close();
  }

  std::string name() const override { return "--profile"; }
  std::string save() override { return packed(counts_); }
  void resume(std::string_view saved) override {
    open();
    unpack(saved, counts_);
  }

 private:
  /// A model, an event, and for messages a port and a sender.
  using Key = std::array<Index, 4>;
  /// The events that follow the kinds of transition.
  static constexpr Index received = 3;
  static constexpr Index sent = 4;

  static Index number_of(std::string_view name, const std::vector<PortInfo>& ports) {
    return static_cast<Index>(std::ranges::find(ports, name, &PortInfo::name) - ports.begin());
  }

  std::string path_;
  Time warm_up_;
  const FlatModel* flat_ = nullptr;
  std::map<Key, std::uint64_t> counts_;
  std::optional<text::OutputFile> file_;
};

}  // namespace

std::unique_ptr<Tracer> make_profile(const std::string& file, const Time& warm_up) {
  return std::make_unique<ProfileTracer>(file, warm_up);
}

}  // namespace exadevs::detail
