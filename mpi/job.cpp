#include <exadevs/core/error.hpp>
#include <exadevs/mpi/detail/transport.hpp>
#include <exadevs/mpi/job.hpp>
#include <exadevs/text/error.hpp>

#include <algorithm>

namespace exadevs {

Job::Job() : Job(detail::make_mpi_transport()) {}

Job::Job(std::unique_ptr<detail::Transport> transport)
    : transport_(transport ? std::move(transport) : detail::make_solo_transport()) {}

Job::~Job() = default;

unsigned Job::rank() const { return transport_->rank(); }

unsigned Job::ranks() const { return transport_->ranks(); }

void Job::together(const std::function<void()>& task) {
  // Empty for success; else a letter for the kind of error, then its message.
  std::string outcome;
  try {
    task();
  } catch (const InputError& error) {
    outcome = std::string("I") + error.what();
  } catch (const std::bad_alloc&) {
    outcome = "Mrank " + std::to_string(rank()) + " ran out of memory";
  } catch (const std::exception& error) {
    outcome = std::string("M") + error.what();
  } catch (...) {
    outcome = "Msomething was thrown that is not a std::exception";
  }
  const std::vector<std::string> outcomes = transport_->gather(outcome);
  const auto failed =
      std::find_if(outcomes.begin(), outcomes.end(), [](const auto& one) { return !one.empty(); });
  outcome = transport_->broadcast(failed == outcomes.end() ? "" : *failed);
  if (outcome.starts_with('I')) throw InputError(outcome.substr(1));
  if (!outcome.empty()) throw ModelError(outcome.substr(1));
}

void Job::finish() { transport_->close(); }

}  // namespace exadevs
