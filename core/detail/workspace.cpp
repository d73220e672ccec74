#include <exadevs/core/detail/print.hpp>
#include <exadevs/core/detail/share.hpp>
#include <exadevs/core/detail/time_types.hpp>
#include <exadevs/core/detail/workspace.hpp>

#include <fmt/core.h>

#include <stdexcept>

namespace exadevs::detail {

Workspace::Workspace(const Share& share, const Routes& routes, Courier& courier,
                     std::uint64_t run_seed)
    : post(share, routes, courier),
      next_step(share.node_count()),
      model(share.model()),
      seed(run_seed) {}

void Workspace::blame(AtomicId model) noexcept {
  try {
    throw;
  } catch (const std::bad_alloc&) {
    blame(model, "out of memory");
  } catch (const std::exception& error) {
    blame(model, error.what());
  } catch (const std::string& text) {
    blame(model, text);
  } catch (const char* text) {
    blame(model, text);
  } catch (...) {
    blame(model, "it threw something that is not a std::exception");
  }
}

void Workspace::blame(AtomicId model, std::string cause) {
  if (!fault || model < fault->model) fault = {model, std::move(cause)};
}

template <class T>
TimedWorkspace<T>::TimedWorkspace(const Share& share, const Routes& routes, Courier& courier,
                                  std::uint64_t run_seed)
    : Workspace(share, routes, courier, run_seed),
      interior(post, share.interior_nodes()),
      exposed(post, share.exposed_nodes()) {}

void refuse_time_advance(const std::string& advance) {
  throw std::domain_error("the time advance is " + advance + ", but must not be negative");
}

std::string zero_time_loop(std::int64_t limit) {
  return fmt::format(
      "it is still active after {} steps in this instant, which looks like a zero-time loop; if it "
      "is not one, raise the limit (--max-steps)",
      limit);
}

EXADEVS_FOR_EACH_TIME_TYPE(EXADEVS_INSTANTIATE, TimedWorkspace)

}  // namespace exadevs::detail
