// Builds and runs the model that a script describes; scripts.py writes them. It has no static
// variable, so that it can be partitioned.
#include <cadmium/lib/iestream.hpp>
#include <cadmium/modeling/devs/coupled.hpp>
#include <cadmium/simulation/logger/csv.hpp>
#include <cadmium/simulation/logger/stdout.hpp>
#include <cadmium/simulation/rt_root_coordinator.hpp>

#include <cmath>
#include <map>

using namespace cadmium;

namespace {

/// Each kind of message carries a number.
class Plain {
 public:
  explicit Plain(long number) : number_(static_cast<double>(number)) {}
  operator long() const { return static_cast<long>(number_); }

 private:
  double number_;
};

class Pointing {
 public:
  explicit Pointing(long number) : number_(number) {}
  operator long() const { return number_ + std::strtol(zero_, nullptr, 10); }

 private:
  long number_;
  const char* zero_ = "0";
};

struct Hiding {
  explicit Hiding(long value) : number(value) {}
  operator long() const { return number + std::strtol(zeros[0], nullptr, 10); }

  long number;
  const char* zeros[1] = {"0"};
};

struct Listed {
  explicit Listed(long number = 0) : digits{std::to_string(number)} {}
  operator long() const { return std::stol(digits.at(0)); }
  auto fields() { return std::tie(digits); }

  std::vector<std::string> digits;
};

struct Memory {
  double sigma;
  double clock = 0;
  long sum = 0;
};

std::ostream& operator<<(std::ostream& out, const Memory& memory) { return out << memory.sum; }

/// Its sum depends on the order of its bags. Its `habit` says how it finds its time advance.
template <class Message>
class Mixer : public Atomic<Memory> {
 public:
  Mixer(const std::string& name, std::string habit, double period, long seed)
      : Atomic(name, {period, 0, seed}), habit_(std::move(habit)), period_(period) {
    for (int port = 0; port < 2; ++port) {
      in_[port] = addInPort<Message>("i" + std::to_string(port));
      out_[port] = addOutPort<Message>("o" + std::to_string(port));
    }
  }

  void internalTransition(Memory& memory) const override {
    if (habit_ == "throws") throw std::out_of_range("out of luck");
    if (habit_ == "prints") std::printf("%s moves\n", id.c_str());
    if (habit_ == "hoards") hoard_.push_back(memory.sum);
    memory.clock += memory.sigma;
    memory.sum += ++rounds_;
    memory.sigma = habit_ == "relays" ? std::numeric_limits<double>::max() : period_;
    if (habit_ == "aims") memory.sigma = (std::rint(memory.clock * 10) + 2) / 10 - memory.clock;
    if (habit_ == "slips") memory.sigma = 0.3 - 0.1 - 0.2;
    if (habit_ == "rewinds") memory.sigma = -1;
  }

  void externalTransition(Memory& memory, double elapsed) const override {
    if (habit_ == "prints") std::cout << id << " waited " << std::fixed << elapsed << '\n';
    for (const auto& port : in_) {
      for (const Message& message : port->getBag()) memory.sum = (31 * memory.sum + message) % 9973;
    }
    if (tally != nullptr) memory.sum += ++*tally;
    memory.clock += elapsed;
    memory.sigma -= elapsed;
    if (habit_ == "restarts") memory.sigma = period_;
    if (habit_ == "relays") memory.sigma = 0;
  }

  void output(const Memory& memory) const override {
    if (habit_ == "prints") std::cout << id << " speaks\n";
    for (long at = 0; at <= memory.sum % 3; ++at)
      out_[(memory.sum + at / 2) % 2]->addMessage(Message(memory.sum + at));
  }

  double timeAdvance(const Memory& memory) const override { return memory.sigma; }
  std::string logState() const override {
    return Atomic::logState() + '/' + std::to_string(rounds_);
  }

  long* tally = nullptr;

 private:
  std::string habit_;
  double period_;
  Port<Message> in_[2];
  Port<Message> out_[2];
  mutable long rounds_ = 0;
  mutable std::vector<long> hoard_;
};

struct StepLogger : Logger {
  void start() override { std::cout << "start\n"; }
  void stop() override { std::cout << "stop\n"; }
  void logTime(double time) override { std::cout << "at " << time << '\n'; }
  void logOutput(double /*time*/, long /*id*/, const std::string& /*model*/,
                 const std::string& /*port*/, const std::string& /*data*/) override {}
  void logState(double /*time*/, long /*id*/, const std::string& model,
                const std::string& /*data*/) override {
    std::cout << model << '\n';
  }
};

template <class Message>
class Script {
 public:
  explicit Script(std::istream& in) : in_(in) {
    add_ports(*top_);
    for (std::string command; in >> command;) root_ ? run(command) : build(command);
  }

 private:
  std::string word() {
    std::string text;
    in_ >> text;
    return text;
  }
  double number() { return std::stod(word()); }

  void add_ports(Coupled& model) {
    for (const char* port : {"0", "1"}) {
      model.addInPort<Message>(std::string("i") + port);
      model.addOutPort<Message>(std::string("o") + port);
    }
    models_[model.getId()] = &model;
  }

  std::shared_ptr<PortInterface> port() {
    const Component& model = *models_.at(word());
    const std::string name = word();
    return name[0] == 'i' ? model.getInPort(name) : model.getOutPort(name);
  }

  void build(const std::string& command) {
    if (command == "flatten") return top_->flatten();
    if (command == "root") {
      root_ = std::make_unique<RootCoordinator>(top_, number());
      return;
    }
    if (command == "real-time") {
      root_ = std::make_unique<RealTimeRootCoordinator<RealTimeClock>>(top_, RealTimeClock());
      return;
    }
    if (command == "share") {
      dynamic_cast<Mixer<Message>&>(*models_.at(word())).tally = &tally_;
      return;
    }
    auto& parent = dynamic_cast<Coupled&>(*models_.at(word()));
    if (command == "couple") {
      const auto from = port();
      return parent.addCoupling(from, port());
    }
    const std::string name = word();
    if (command == "coupled") return add_ports(*parent.addComponent<Coupled>(name));
    if (command == "stream") {
      models_[name] = parent.addComponent<lib::IEStream<long>>(name, word().c_str()).get();
      return;
    }
    const std::string habit = word();
    const double period = number();
    models_[name] = parent.addComponent<Mixer<Message>>(name, habit, period, number()).get();
  }

  void run(const std::string& command) {
    if (command == "csv") root_->setLogger<CSVLogger>(word(), ";");
    if (command == "stdout") root_->setLogger<STDOUTLogger>(";");
    if (command == "step-logger") root_->setLogger(std::make_shared<StepLogger>());
    if (command == "start") root_->start();
    if (command == "for") root_->simulate(number());
    if (command == "steps") root_->simulate(static_cast<long>(number()));
    if (command == "stop") root_->stop();
    if (command == "inject") top_->getInPort<Message>("i0")->addMessage(Message(std::stol(word())));
    if (command == "grow") top_->addComponent<Coupled>("late");
    if (command == "times") {
      const auto coordinator = root_->getTopCoordinator();
      std::printf("%.17g %.17g\n", coordinator->getTimeLast(), coordinator->getTimeNext());
    }
  }

  std::istream& in_;
  std::shared_ptr<Coupled> top_ = std::make_shared<Coupled>("top");
  std::map<std::string, Component*> models_;
  std::unique_ptr<RootCoordinator> root_;
  long tally_ = 0;
};

}  // namespace

int main(int count, char** paths) {
  for (int at = 1; at < count; ++at) {
    std::ifstream in(paths[at]);
    std::string kind;
    in >> kind;
    try {
      if (kind == "long") Script<long>{in};
      if (kind == "plain") Script<Plain>{in};
      if (kind == "pointing") Script<Pointing>{in};
      if (kind == "hiding") Script<Hiding>{in};
      if (kind == "listed") Script<Listed>{in};
    } catch (const CadmiumException& error) {
      std::cout << error.what() << " | " << error.place() << '\n';
    } catch (const std::out_of_range& error) {
      std::cout << error.what() << " | thrown by the model\n";
    }
  }
}
