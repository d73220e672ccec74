#pragma once

#include <cadmium/simulation/logger/logger.hpp>

// NOLINTBEGIN(readability-identifier-naming): the names are Cadmium's.
namespace cadmium {

/// Outputs are green and states yellow. NO_LOG_STATE leaves states out, and LOG_INPUT adds inputs.
class STDOUTLogger : public Logger {
 public:
  STDOUTLogger(std::string separator = ",") : separator_(std::move(separator)) {}

  void start() override {
    for (const char* column : {"time", "model_id", "model_name", "port_name"})
      std::cout << column << separator_;
    std::cout << "data" << std::endl;
  }
  void stop() override { flush_step(); }

  void logOutput(double time, long id, const std::string& model, const std::string& port,
                 const std::string& data) override {
    print_row("\033[32m", time, id, model, port, data);
  }
#ifdef NO_LOG_STATE
  void logState(double, long, const std::string&, const std::string&) override {}
#else
  void logState(double time, long id, const std::string& model, const std::string& data) override {
    print_row("\033[33m", time, id, model, {}, data);
  }
#endif
#ifdef LOG_INPUT
  void logModel(double time, long id, const std::shared_ptr<AtomicInterface>& model,
                bool wasImminent) override {
    for (const auto& port : model->getInPorts()) {
      for (std::size_t at = 0; at != port->size(); ++at)
        logOutput(time, id, model->getId(), port->getId(), port->logMessage(at));
    }
    Logger::logModel(time, id, model, wasImminent);
  }
#endif

 private:
  void flush_step() override { std::cout.flush(); }
  void print_row(const char* colour, double time, long id, const std::string& model,
                 const std::string& port, const std::string& data) const {
    std::cout << colour << time << separator_ << id;
    for (const std::string* field : {&model, &port, &data}) std::cout << separator_ << *field;
    std::cout << "\033[0m\n";
  }

  std::string separator_;
};

}  // namespace cadmium
// NOLINTEND(readability-identifier-naming)
