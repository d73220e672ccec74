#pragma once

#include <cadmium/modeling/devs/atomic.hpp>

// NOLINTBEGIN(readability-identifier-naming): the names are Cadmium's.
namespace cadmium {

class Logger {
 public:
  virtual ~Logger() = default;

  virtual void start() = 0;
  virtual void stop() = 0;
  /// Before each step.
  virtual void logTime(double /*time*/) {}
  virtual void logOutput(double time, long modelId, const std::string& modelName,
                         const std::string& portName, const std::string& output) = 0;
  virtual void logState(double time, long modelId, const std::string& modelName,
                        const std::string& state) = 0;
  /// After each transition: what the model sent, if it was imminent, and then its state.
  virtual void logModel(double time, long id, const std::shared_ptr<AtomicInterface>& model,
                        bool was_imminent);

  // One thread makes all the calls, so there is nothing to lock.
  void createMutex() {}
  void removeMutex() {}
  void lock() {}
  void unlock() {}

 private:
  friend struct exadevs::compat::Access;

  /// After each step, so that a program that is killed keeps its log.
  virtual void flush_step() {}
};

}  // namespace cadmium
// NOLINTEND(readability-identifier-naming)
