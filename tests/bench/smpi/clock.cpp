// SimGrid times the code between two MPI calls by the thread's CPU clock. On a virtual machine,
// reading that can take longer than sending a packet, and would be charged to the rank. This
// library is preloaded and gives it the steady clock, which is as good while nothing else runs.

#include <dlfcn.h>

#include <ctime>

extern "C" int clock_gettime(clockid_t clock_id, timespec* tp) noexcept {
  static auto* const real =
      reinterpret_cast<int (*)(clockid_t, timespec*)>(dlsym(RTLD_NEXT, "clock_gettime"));
  return real(clock_id == CLOCK_THREAD_CPUTIME_ID ? CLOCK_MONOTONIC : clock_id, tp);
}
