#include <exadevs/blocks/detail/defining.hpp>

// Generators, queues and collectors.
// clang-format off
namespace exadevs::blocks::detail::define {
namespace {

ddml::NativeType simple_queue() {
  return {"SimpleQueue", "Holds items until they are asked for",
    {value("capacity", "inf", "How many items can wait"),
     text("discipline", "", "fifo, lifo or priority; without it, fifo unless there is a priority"),
     formula("priority", "", "Evaluated on arrival. The least goes first, and of equals the oldest"),
     value("dr", "inf", "How long an item waits before it reneges"),
     value("contents", "[]", "The items that arrive at the start"),
     value("requests", "0", "Requests that are open at the start: one for each idle server")},
    {any("enqueue", "An item"),
     any("requestdequeue", "Any message asks for one item"),
     integer("take", "Asks for so many items"),
     any("requestrenege", "Any message makes the item that would be served last renege"),
     number("dr", "A new patience, also for the items that are waiting")},
    {any("dequeue", "An item that was asked for"),
     any("renege", "An item that gave up, or was asked to"),
     any("overflow", "An item that found the queue full")},
    make::simple_queue};
}

ddml::NativeType queue() {
  ddml::NativeType type = simple_queue();
  type.name = "Queue";
  type.summary = "A SimpleQueue that tells its length, and can release items by itself";
  type.parameters.push_back(value("dd", "inf", "The time between items that leave unasked"));
  type.inputs.push_back(number("dd", "A new time between them"));
  type.outputs.push_back(integer("count", "The length, whenever it has changed"));
  type.atomic = make::queue;
  return type;
}

constexpr const char* queue_results =
    "arrived, dequeued, reneged, overflowed, length, max_length, mean_length, and of the dequeued "
    "items mean_wait and max_wait";

NativePort clear() { return any("clear", "Any message forgets what came before this step"); }

}  // namespace

Group generators() {
  return {"Generators", {
    {{"ConstantGenerator", "Sends one value periodically",
      periodic({value("value", "1", "What it sends")}),
      {any("value", "A new value"), new_period()},
      {any("output", "The value")},
      make::constant_generator},
     "A message that is due leaves before a new value or period counts.",
     "ConstantGenerator<T>(value, Schedule)"},

    {{"FunctionGenerator", "Sends the value of a function periodically",
      periodic({formula("function", "count", "What it sends; count is the number of earlier messages", {"count"})}),
      {new_period()},
      {any("output", "The function's value")},
      make::function_generator},
     "It evaluates the function when the time is up, and sends the value in the next step.",
     "FunctionGenerator<T>(function, Schedule)"},

    {{"TableGenerator", "Sends the rows of a table at their times",
      {value("table", required, "Rows [time, item], in any order"),
       value("period", "inf", "The table repeats after this time")},
      {},
      {any("output", "The items")},
      make::table_generator},
     "Rows of one time leave as one bag, in the table's order.",
     "TableGenerator<T>(rows, period)"},

    {{"RandomNumberGenerator", "Sends a random number periodically",
      periodic({formula("distribution", "uniform(0, 1)", "The draw", {"count"})}),
      {new_period()},
      {any("output", "The number")},
      make::random_number_generator},
     "It draws when the time is up, and sends the number in the next step.",
     "RandomNumberGenerator(Distribution, Schedule)"},

    {{"RandomDelayGenerator", "Sends items with a drawn delay before each",
      {formula("delay", required, "The time until the next item, such as exponential(2)", {}),
       formula("item", "count", "What it sends; count is the number of earlier items, and now the time of sending", {"count", "now"}),
       value("limit", "inf", "How many items there are in all")},
      {any("halt", "true stops it, and false starts it again")},
      {any("output", "The items")},
      make::random_delay_generator},
     "An item that is due leaves before a halt counts. Starting again draws a new delay.",
     "RandomDelayGenerator<T>(delay, item, limit)"},

    {{"SingleFire", "Sends one item at one time",
      {value("item", "1", "What it sends"), value("time", "0", "When")},
      {},
      {any("output", "The item")},
      make::single_fire},
     "It is a TableGenerator of one row.",
     "SingleFire<T>(item, time)"},

    {{"BulkGenerator", "Sends as many items as it is asked for",
      {value("dt", "0", "The least time between items")},
      {integer("input", "How many more to send"), number("dt", "A new time between items")},
      {integer("output", "The items, numbered from 0")},
      make::bulk_generator},
     "Requests add up. With a dt of 0 all items leave as one bag, of at most 10,000,000.",
     "BulkGenerator<>(dt)"}}};
}

Group queues() {
  return {"Queues", {
    {simple_queue(),
     "A request that finds no item stays open. In one step, requests are noted first. Arrivals then "
     "join in order while there is room, where an item that is asked for takes none. Then the "
     "discipline serves the requests, then requestrenege is met as far as there are items, and last "
     "the items renege whose patience is over.",
     "SimpleQueue<T, Request = T, Rank = double>(QueueOptions)", queue_results},

    {queue(),
     "While it has items, one leaves every dd, counted from when it ceased to be empty. That item "
     "is chosen after the arrivals and the requests of its step. With a dd of 0 all leave.",
     "Queue<T, Request = T, Rank = double>(QueueOptions, dd)", queue_results},

    {{"QueueTracker", "Tells periodically how many items are inside something",
      {value("dt", "1", "The period"), value("size", "0", "How many are inside at the start")},
      {any("enter", "Any message adds one"), any("leave", "Any message takes one away"), new_period()},
      {integer("size", "How many are inside")},
      make::queue_tracker},
     "It is silent at 0, and its period begins with the next item. Entries count before leavings; "
     "a size below 0 fails the run.",
     "QueueTracker<T>(dt, size)"},

    {{"Retain", "Passes each item on together with what came before it",
      {text("mode", "individual", "individual or collection")},
      {any("input", "An item")},
      {any("current", "The item"),
       any("previous", "In individual mode: the item before it, if there was one"),
       {"collection", "list", "In collection mode: the earlier items of this instant"}},
      make::retain},
     "Each item of a bag is the previous one of the next.",
     "Retain<T>(collects)"},

    {{"Advance", "Holds any number of items, each for its own time",
      {formula("delay", "", "How long an item stays; without it, delays come from the port")},
      {any("input", "An item"),
       number("delay", "The delay of an item"),
       any("pause", "Stops the clocks of the items that equal this"),
       any("resume", "Starts them again")},
      {any("output", "An item whose time is up")},
      make::advance},
     "The nth item takes the nth delay, and whichever comes first waits for the other. Items that "
     "are due together leave as one bag, oldest first. In one step, items start, then pause, then "
     "resume; the last two search all items.",
     "Advance<T>(delay)", "entered, content, max_content, mean_content"}}};
}

Group collectors() {
  return {"Collectors", {
    {{"TableCollector", "Keeps every item with its time",
      {text("file", "", "Also writes each row here, as CSV; clear does not take rows back")},
      {any("input", "An item"), clear()},
      {},
      make::table_collector},
     "Each item of a bag is a row. In C++, rows() gives them.",
     "TableCollector<T>(file)", "count, and the first 20 rows as a text"},

    {{"Collector", "Keeps the mean, the variance and the extremes of numbers",
      {value("positive", "false", "Counts only numbers above 0")},
      {number("input", "A finite number"), clear()},
      {},
      make::collector},
     "Its memory is constant, and a large mean costs the variance no precision.",
     "Collector<N = double>(positive)",
     "count, min, max, mean, variance (divided by count), deviation; skipped if positive"},

    {{"EstimateCollector", "Estimates quantiles without keeping the numbers",
      {value("quantiles", "[0.25, 0.5, 0.75]", "Probabilities, in ascending order"),
       value("cells", "", "In their place: the bounds of so many equally likely cells")},
      {number("input", "A finite number"), clear()},
      {},
      make::estimate_collector},
     "It uses the P² algorithm of Jain and Chlamtac, with a marker for each quantile. Neighbours "
     "improve an estimate: for 0.9, ask for [0.45, 0.9, 0.95].",
     "EstimateCollector<N = double>(quantiles)", "count, min, max, and p25, p50 and so on"},

    {{"Counter", "Counts the items that pass",
      {},
      {any("input", "An item"), clear()},
      {any("output", "The item"), integer("count", "Its number, from 1")},
      make::counter},
     "It sends a count for each item of a bag. The warm-up changes only the count in the summary.",
     "Counter<T>()", "count"}}};
}

}  // namespace exadevs::blocks::detail::define
