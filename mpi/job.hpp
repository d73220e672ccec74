#pragma once

#include <functional>
#include <memory>

namespace exadevs {

namespace detail {
class Transport;
}

/// The processes that run a simulation together: those that mpirun or srun started, or this one
/// alone, in which case MPI is never initialised. A program that has initialised MPI keeps it.
class Job {
 public:
  Job();
  explicit Job(std::unique_ptr<detail::Transport> transport);
  Job(const Job&) = delete;
  Job& operator=(const Job&) = delete;
  ~Job();

  unsigned rank() const;
  unsigned ranks() const;

  /// Collective. Runs `task` on every rank. If it throws on any, every rank throws the lowest such
  /// rank's message, as an InputError if it was one and as a ModelError otherwise.
  void together(const std::function<void()>& task);

  /// Collective. Every rank must call it before exiting, whether or not its runs failed.
  void finish();

  detail::Transport& transport() { return *transport_; }

 private:
  std::unique_ptr<detail::Transport> transport_;
};

}  // namespace exadevs
