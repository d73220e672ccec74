#pragma once

#include <cadmium/modeling/devs/coupled.hpp>
#include <cadmium/simulation/logger/logger.hpp>

namespace exadevs::compat {

using cadmium::AtomicInterface;
using cadmium::PortInterface;

/// The library's way into the classes that models derive from.
struct Access {
  static void append(PortInterface& to, const PortInterface& from) { to.append_bag(from); }
  static std::size_t& number(PortInterface& port) { return port.number_; }
  static bool is_portable(const PortInterface& port) { return port.has_portable_bag(); }
  static void put(const PortInterface& port, std::string& out) { port.put_bag(out); }
  static void take(PortInterface& port, std::string_view in) { port.take_bag(in); }

  static const double*& clock(AtomicInterface& model) { return model.run_clock_; }
  static std::optional<double> deadline(const AtomicInterface& model, double advance) {
    return model.deadline_of(advance);
  }
  static const void* end_of_state(const AtomicInterface& model) {
    return model.end_of_portable_state();
  }
  static void put(AtomicInterface& model, std::string& out) { model.put_state(out); }
  static void take(AtomicInterface& model, std::string_view& in) { model.take_state(in); }

  static void lock(cadmium::Coupled& model, const std::shared_ptr<const void>& lock) {
    model.structure_lock_ = lock;
  }
  static void flush(cadmium::Logger& logger) { logger.flush_step(); }
};

/// For messages: "model 'top.a'", and "port 'out' of model 'top.a'".
std::string describe(const cadmium::Component& model);
std::string describe(const PortInterface& port);
std::string demangled(const char* symbol);
/// Throws unless the ports have one type.
void require_compatible(const std::shared_ptr<const PortInterface>& from, const PortInterface& to);

}  // namespace exadevs::compat
