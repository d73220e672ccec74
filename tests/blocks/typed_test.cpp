#include <exadevs/blocks/blocks.hpp>
#include <exadevs/cli/block_files.hpp>
#include <exadevs/core/modelling.hpp>
#include <exadevs/core/simulator.hpp>

#include <gmock/gmock.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>

// The scenarios try the behaviour, through model files. These try each block with C++ types.
namespace exadevs::blocks {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

/// A model, and what its blocks have sent.
class Wired {
 public:
  template <class Block>
  auto add(const std::string& name, Block block) {
    static_assert(exadevs::detail::serializable<Block>());
    return model_.add(name, std::move(block));
  }
  template <class From, class To>
  void connect(const From& from, const To& to) {
    model_.connect(from, to);
  }

  Simulator& run(const Time& until, BlockFiles* files = nullptr) {
    simulator_.emplace(model_);
    simulator_->on_transition([this](const Transition& transition) {
      for (const Message& message : transition.outputs) {
        std::string& sent = sent_[transition.model.path() + '.' + std::string(message.port)];
        sent +=
            (sent.empty() ? "" : " ") + transition.time.to_string() + ':' + message.value.text();
      }
    });
    if (files != nullptr) simulator_->on_note([files](const Note& note) { files->take(note); });
    simulator_->run_until(until);
    return *simulator_;
  }

  std::string sent(const std::string& port) { return sent_[port]; }
  double figure(const std::string& model, const std::string& name) const {
    for (const Result& result : simulator_->results()) {
      if (result.model != model || result.name != name) continue;
      const auto* count = std::get_if<std::int64_t>(&result.figure);
      return count != nullptr ? static_cast<double>(*count) : std::get<double>(result.figure);
    }
    throw std::out_of_range(name);
  }

 private:
  Coupled<> model_;
  std::optional<Simulator> simulator_;
  std::map<std::string, std::string> sent_;
};

struct Job {
  int size = 0;
};

TEST(TypedBlocks, ServeJobsByPriority) {
  Wired m;
  const auto jobs = m.add("jobs", TableGenerator<Job>({{0, {3}}, {1, {5}}, {2, {1}}}));
  const auto queue =
      m.add("queue", Queue<Job, bool>({.discipline = Discipline::priority,
                                       .priority = [](const Job& job) { return job.size; }}));
  const auto pick = m.add("pick", Pick<Job>({.paths = {1}}));
  const auto route = m.add("route", ChooseOutput<Job>({1}));
  const auto server = m.add("server", Delayer<Job>([](const Job& job) { return job.size; }));
  const auto when =
      m.add("when", Transformer<Job, Time>([](Context& context) { return context.now(); }));
  const auto times = m.add("times", Collector<Time>());
  const auto median = m.add("median", EstimateCollector<Time>({0.5}));
  const auto stop = m.add("stop", Halt<Job>(3));
  m.connect(jobs->output, queue->enqueue);
  m.connect(pick->free, queue->requestdequeue);
  m.connect(queue->dequeue, pick->claim);
  m.connect(pick->output, route->select);
  m.connect(pick->item, route->input);
  m.connect(route->outputs[0], server->start);
  m.connect(server->finished, pick->inputs[0]);
  m.connect(server->finished, when->input);
  m.connect(when->transformed, times->input);
  m.connect(when->transformed, median->input);
  m.connect(when->original, stop->input);
  EXPECT_TRUE(m.run(100).halted());
  EXPECT_EQ(m.sent("server.finished"), "3:{3} 4:{1} 9:{5}");
  EXPECT_DOUBLE_EQ(m.figure("times", "mean"), 16.0 / 3);
  EXPECT_EQ(m.figure("median", "p50"), 4);
  EXPECT_EQ(m.figure("queue", "max_wait"), 3);
}

TEST(TypedBlocks, PassItemsAlongALine) {
  using N = std::size_t;
  Wired m;
  const auto orders = m.add("orders", ConstantGenerator<N>(3, {.dt = 10, .limit = 1}));
  const auto bulk = m.add("bulk", BulkGenerator<>(1));
  const auto gate = m.add("gate", Gate<N>());
  const auto guard = m.add("guard", Guard<N>(2));
  const auto belt = m.add("belt", Advance<N>(5));
  const auto inside = m.add("inside", QueueTracker<N>(4));
  const auto choose = m.add("choose", ChooseInput<N>());
  const auto timer = m.add("timer", Timer<N>(1));
  const auto count = m.add("count", Counter<N>());
  const auto retain = m.add("retain", Retain<N>());
  const auto pack = m.add("pack", Pack<N>(2));
  const auto unpack = m.add("unpack", Unpack<N>());
  const auto sync = m.add("sync", Sync<N>());
  const auto table = m.add("table", TableCollector<N>());
  const auto lost = m.add("lost", Finish<N>());
  m.connect(orders->output, bulk->input);
  m.connect(bulk->output, gate->input);
  m.connect(gate->output, guard->input);
  m.connect(guard->blocked, lost->input);
  m.connect(guard->guarded, belt->input);
  m.connect(guard->guarded, inside->enter);
  m.connect(belt->output, inside->leave);
  m.connect(belt->output, choose->inputs[0]);
  m.connect(choose->output, timer->start);
  m.connect(timer->finished, count->input);
  m.connect(count->count, retain->input);
  m.connect(count->output, pack->input);
  m.connect(pack->output, unpack->input);
  m.connect(unpack->output, sync->inputs[0]);
  m.connect(retain->previous, sync->inputs[1]);
  m.connect(sync->outputs[1], table->input);
  const Simulator& simulator = m.run(100);
  EXPECT_EQ(m.figure("lost", "count"), 1);
  EXPECT_EQ(m.sent("inside.size"), "4:2");
  EXPECT_EQ(m.sent("unpack.output"), "7:0 7:1");
  EXPECT_THAT(simulator.state("table").get<TableCollector<N>>()->rows(),
              ElementsAre(std::pair<Time, N>(7, 1)));
}

TEST(TypedBlocks, Compute) {
  Wired m;
  const auto ramp = m.add("ramp", FunctionGenerator<double>(
                                      [](std::size_t count) { return 2.0 * count; }, {.limit = 3}));
  const auto threes =
      m.add("threes", RandomNumberGenerator({"uniform_integer", {3, 3}}, {.limit = 3}));
  const auto sum = m.add("sum", Adder<>());
  const auto product = m.add("product", Multiplier<>());
  const auto ratio =
      m.add("ratio", Equation<double>({{"a"}, {"b", 4}},
                                      [](const std::vector<double>& x) { return x[0] / x[1]; }));
  const auto area = m.add("area", Integrator<>());
  const auto slope = m.add("slope", Differentiator<>());
  const auto noise = m.add("noise", Random<double>(Distribution::empirical({1, 7}, {0, 1})));
  m.connect(ramp->output, sum->inputs[0]);
  m.connect(threes->output, sum->inputs[1]);
  m.connect(ramp->output, product->inputs[0]);
  m.connect(sum->result, product->inputs[1]);
  m.connect(product->result, ratio->inputs[0]);
  m.connect(ramp->output, area->input);
  m.connect(area->result, slope->input);
  m.connect(ramp->output, noise->input);
  m.run(10);
  EXPECT_EQ(m.sent("ratio.result"), "0:0 1:2.5 2:7");
  EXPECT_EQ(m.sent("slope.result"), "0:0 1:1 2:3");
  EXPECT_EQ(m.sent("noise.random"), "0:7 1:7 2:7");
}

TEST(TypedBlocks, ReadAndWrite) {
  const std::filesystem::path folder = testing::TempDir() + "blocks" + std::to_string(getpid());
  std::filesystem::create_directories(folder);
  std::ofstream(folder / "in") << "hello";
  Wired m;
  const auto ear = m.add("ear", Listener<std::string>([](std::size_t count) {
                           return count == 2 ? std::optional<std::string>("key") : std::nullopt;
                         }));
  const auto names =
      m.add("names", LookupTable<std::string, std::string>({{"key", folder / "in"}}));
  const auto reader = m.add("reader", FileReader<>());
  m.connect(ear->listen, names->input);
  m.connect(names->transformed, reader->filename);
  m.connect(reader->contents, m.add("copy", FileWriter<>(folder / "copy"))->input);
  m.connect(reader->contents, m.add("log", Logger<>({Severity::error, folder / "log"}))->input);
  m.connect(reader->contents, m.add("beep", Sound<std::string>(folder / "beep.wav"))->input);
  BlockFiles files;
  m.run(5, &files);
  files.close();
  EXPECT_EQ(detail::read_file(folder / "copy", true), "hello\n");
  EXPECT_THAT(detail::read_file(folder / "log", true), HasSubstr("<155>1 1970-01-01T00:00:02.0"));
  EXPECT_EQ(std::filesystem::file_size(folder / "beep.wav"), 44 + 2 * 22050 * 22 / 10);
  std::filesystem::remove_all(folder);
}

TEST(TypedBlocks, DrawDelaysAndKeepALongQueueInOrder) {
  constexpr std::size_t count = 20'000;
  Coupled<> model;
  const auto source =
      model.add("source", RandomDelayGenerator<>(
                              rounded(Distribution("exponential", {2}), Time::ratio(1, 1000)),
                              [](std::size_t number) { return number; }, count));
  const auto queue = model.add("queue", SimpleQueue<std::size_t>({.discipline = Discipline::lifo}));
  const auto flush = model.add("flush", SingleFire<std::size_t>(unlimited, 1'000'000));
  const auto table = model.add("table", TableCollector<std::size_t>());
  model.connect(source->output, queue->enqueue);
  model.connect(flush->output, queue->take);
  model.connect(queue->dequeue, table->input);
  Simulator simulator(model);
  simulator.run_until(count);
  EXPECT_NEAR(simulator.state("queue").get<SimpleQueue<std::size_t>>()->size(), count / 2.0, 400);
  simulator.run();
  const auto& rows = simulator.state("table").get<TableCollector<std::size_t>>()->rows();
  ASSERT_EQ(rows.size(), count);
  for (std::size_t i = 0; i < count; ++i) ASSERT_EQ(rows[i].second, count - 1 - i);
}

TEST(Distribution, RefusesMistakes) {
  EXPECT_THROW(Distribution("gama", {1, 1}), std::invalid_argument);
  EXPECT_THROW(Distribution("gamma", {1}), std::invalid_argument);
  EXPECT_THROW(Distribution("uniform", {2, 1}), std::invalid_argument);
  EXPECT_THROW(Distribution::interpolated({1}), std::invalid_argument);
}

}  // namespace
}  // namespace exadevs::blocks
