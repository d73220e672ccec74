#pragma once

#include <cadmium/simulation/core/coordinator.hpp>

// NOLINTBEGIN(readability-identifier-naming): the names are Cadmium's.
namespace cadmium {

class RootCoordinator {
 public:
  RootCoordinator(std::shared_ptr<Coupled> model, double time)
      : topCoordinator(std::make_shared<Coordinator>(std::move(model), time)) {}
  explicit RootCoordinator(std::shared_ptr<Coupled> model) : RootCoordinator(std::move(model), 0) {}
  virtual ~RootCoordinator() = default;

  template <class T, class... Arguments>
  void setLogger(Arguments&&... arguments) {
    static_assert(std::is_base_of_v<Logger, T>, "a logger derives from cadmium::Logger");
    setLogger(std::make_shared<T>(std::forward<Arguments>(arguments)...));
  }
  template <class... None, class T, std::enable_if_t<sizeof...(None) == 0, int> = 0>
  void setLogger(std::shared_ptr<T> given) {
    const T* const object = given.get();
    const bool reads_text =
        object == nullptr || (typeid(*object) == typeid(T) && keeps_log_model<T>(0));
    use_logger(std::move(given), reads_text);
  }
  void setLogger(const std::shared_ptr<Logger>& given) { use_logger(given, given == nullptr); }
  std::shared_ptr<Logger> getLogger() { return logger; }
  std::shared_ptr<Coordinator> getTopCoordinator() { return topCoordinator; }

  /// Both log every model's state.
  virtual void start();
  virtual void stop();

  /// Runs that many steps, or until nothing is scheduled.
  void simulate(long steps);
  /// Runs the steps that come less than `interval` after the last one.
  virtual void simulate(double interval);

 protected:
  /// Runs the next step.
  virtual void simulationAdvance(double time);
  /// Marks the time `interval` after the last step, exactly, to compare the next steps with.
  void mark_interval(double interval);
  [[nodiscard]] bool is_within_interval(bool inclusive) const;

  std::shared_ptr<Coordinator> topCoordinator;
  std::shared_ptr<Logger> logger;

 private:
  /// A logger that looks at the models themselves needs them all on its rank.
  template <class T>
  static auto keeps_log_model(int /*preferred*/) -> decltype(&T::logModel, true) {
    return std::is_same_v<decltype(&T::logModel), decltype(&Logger::logModel)>;
  }
  template <class T>
  static bool keeps_log_model(long /*fallback*/) {
    return false;
  }
  void use_logger(std::shared_ptr<Logger> given, bool reads_text);
};

}  // namespace cadmium
// NOLINTEND(readability-identifier-naming)
