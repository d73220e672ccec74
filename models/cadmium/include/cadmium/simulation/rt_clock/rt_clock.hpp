#pragma once

// NOLINTBEGIN(readability-identifier-naming): the names are Cadmium's.
namespace cadmium {

/// This base does not wait.
class RealTimeClock {
 public:
  virtual ~RealTimeClock() = default;

  virtual void start(double time) { vTimeLast = time; }
  virtual void stop(double time) { vTimeLast = time; }
  virtual double waitUntil(double time) { return vTimeLast = time; }

 protected:
  double vTimeLast = 0;
};

}  // namespace cadmium
// NOLINTEND(readability-identifier-naming)
