#include <exadevs/blocks/collectors.hpp>
#include <exadevs/blocks/detail/from_file.hpp>
#include <exadevs/blocks/detail/makers.hpp>
#include <exadevs/blocks/generators.hpp>
#include <exadevs/blocks/queues.hpp>
#include <exadevs/blocks/routing.hpp>

// The blocks that every customer of a queueing model passes, which are worth the optimiser's time.
namespace exadevs::blocks::detail::make {
namespace {

QueueOptions<Value, Value> queue_options(Given given) {
  const Discipline usual = given.has("priority") ? Discipline::priority : Discipline::fifo;
  return {given.get<std::size_t>("capacity"),
          given.has("discipline")
              ? choice<Discipline>(given, "discipline", {"fifo", "lifo", "priority"})
              : usual,
          formula<Value, Value>(given, "priority"),
          given.get<Time>("dr"),
          items<Value>(given, "contents"),
          given.get<std::size_t>("requests")};
}

}  // namespace

NativeAtomic random_delay_generator(Given given) {
  return adapt(RandomDelayGenerator<Value, File>(formula<Time>(given, "delay"),
                                                 formula<Value, std::size_t, Time>(given, "item"),
                                                 given.get<std::size_t>("limit")));
}

NativeAtomic simple_queue(Given given) {
  return adapt(SimpleQueue<Value, Signal, Value, File>(queue_options(given)));
}

NativeAtomic queue(Given given) {
  return adapt(Queue<Value, Signal, Value, File>(queue_options(given), given.get<Time>("dd")));
}

NativeAtomic advance(Given given) {
  return adapt(Advance<Value, File>(formula<Time, Value>(given, "delay")));
}

NativeAtomic collector(Given given) {
  return adapt(Collector<Value, File>(given.get<bool>("positive")));
}

NativeAtomic finish(Given /*given*/) { return adapt(Finish<Signal, File>()); }

NativeAtomic timer(Given given) { return adapt(Timer<Value, File>(given.get<Time>("dt"))); }

NativeAtomic delayer(Given given) {
  return adapt(Delayer<Value, File>(formula<Time, Value>(given, "delay")));
}

}  // namespace exadevs::blocks::detail::make
