#pragma once

#include <cadmium/modeling/celldevs/core/config.hpp>
#include <cadmium/modeling/celldevs/core/msg.hpp>
#include <cadmium/modeling/celldevs/core/queue/queue.hpp>
#include <cadmium/modeling/devs/atomic.hpp>

// NOLINTBEGIN(readability-identifier-naming): the names are Cadmium's.
namespace cadmium::celldevs {

/// C names a cell, S is its state, and V describes its tie to a neighbour.
template <class C, class S, class V>
class Cell : public AtomicInterface {
 public:
  Cell(const C& name, const std::shared_ptr<const CellConfig<C, S, V>>& config)
      : AtomicInterface(cellId(name)),
        id(name),
        cellConfig(config),
        state(config->state),
        neighborhood(config->buildNeighborhood(name)),
        outputQueue(OutputQueue<S>::newOutputQueue(config->delayType)),
        inputNeighborhood(addInBigPort<CellStateMessage<C, S>>("inputNeighborhood")),
        outputNeighborhood(addOutBigPort<CellStateMessage<C, S>>("outputNeighborhood")) {
    outputQueue->addToQueue(state, 0);
  }

  virtual S localComputation(S current,
                             const std::unordered_map<C, NeighborData<S, V>>& neighbors) const = 0;
  virtual double outputDelay(const S& next) const = 0;

  static std::string cellId(const C& name) {
    exadevs::compat::Text text;
    text.stream() << name;
    return text.stream().str();
  }
  const std::shared_ptr<const CellConfig<C, S, V>>& getCellConfig() const { return cellConfig; }
  const std::unordered_map<C, NeighborData<S, V>>& getNeighborhood() const { return neighborhood; }

  void internalTransition() override {
    outputQueue->pop();
    clock = time_since_start(clock + sigma);
    sigma = time_to_output();
  }

  void externalTransition(double elapsed) override {
    clock = time_since_start(clock + elapsed);
    sigma -= elapsed;
    for (const auto& message : inputNeighborhood->getBag())
      neighborhood.at(message->cellId).state = message->state;
    S next = localComputation(state, neighborhood);
    if (next != state) {
      outputQueue->addToQueue(next, exadevs::compat::decimal_sum(clock, outputDelay(next)));
      sigma = time_to_output();
    }
    state = std::move(next);
  }

  void output() override {
    if (const auto& sent = outputQueue->nextState()) outputNeighborhood->addMessage(id, sent);
  }
  [[nodiscard]] double timeAdvance() const override { return sigma; }
  [[nodiscard]] std::string logState() const override {
    exadevs::compat::Text text;
    text.stream() << state;
    return text.stream().str();
  }

 protected:
  const C id;
  const std::shared_ptr<const CellConfig<C, S, V>> cellConfig;
  S state;
  std::unordered_map<C, NeighborData<S, V>> neighborhood;
  const std::unique_ptr<OutputQueue<S>> outputQueue;
  double clock = 0;
  double sigma = 0;
  BigPort<CellStateMessage<C, S>> inputNeighborhood;
  BigPort<CellStateMessage<C, S>> outputNeighborhood;

  /// Where a derived class's members begin.
  [[nodiscard]] virtual const void* end_of_cell() const { return &outputNeighborhood + 1; }

 private:
  [[nodiscard]] double time_to_output() const { return outputQueue->nextTime() - clock; }
  [[nodiscard]] std::optional<double> deadline_of(double advance) const override {
    if (advance != time_to_output()) return {};
    return outputQueue->nextTime();
  }

  [[nodiscard]] const void* end_of_portable_state() const override {
    return exadevs::compat::is_portable<CellStateMessage<C, S>>() ? end_of_cell() : nullptr;
  }

  void put_state(std::string& out) override {
    exadevs::compat::put_bytes(out, state);
    exadevs::compat::put_bytes(out, clock);
    exadevs::compat::put_bytes(out, sigma);
    for (const auto& neighbor : neighborhood)
      exadevs::compat::put_shared(out, neighbor.second.state);
    for (; outputQueue->nextState(); outputQueue->pop()) {
      exadevs::compat::put_shared(out, outputQueue->nextState());
      exadevs::compat::put_bytes(out, outputQueue->nextTime());
    }
    exadevs::compat::put_shared<S>(out, nullptr);
  }

  void take_state(std::string_view& in) override {
    exadevs::compat::take_bytes(in, state);
    exadevs::compat::take_bytes(in, clock);
    exadevs::compat::take_bytes(in, sigma);
    for (auto& neighbor : neighborhood) neighbor.second.state = exadevs::compat::take_shared<S>(in);
    while (outputQueue->nextState()) outputQueue->pop();
    while (const auto waiting = exadevs::compat::take_shared<S>(in))
      outputQueue->addToQueue(*waiting, exadevs::compat::Bytes<double>::take(in));
  }
};

}  // namespace cadmium::celldevs
// NOLINTEND(readability-identifier-naming)
