#include <exadevs/blocks/detail/defining.hpp>

// clang-format off
namespace exadevs::blocks::detail::define {
namespace {

NativeParameter first_selected() { return value("selected", "0", "The path at the start"); }
NativePort selection() {
  return any("select", "A path from 0, modulo their number; false is 0 and true is 1");
}

std::vector<NativePort> held() {
  return {any("finished", "The item, when its time is up"),
          any("blocked", "An item that came while it was busy")};
}

constexpr const char* holding =
    "An item whose time is up leaves before the next is taken. Of a bag it takes the first, and "
    "blocks the others.";
constexpr const char* holder_results = "started, blocked, utilisation";

}  // namespace

Group routing() {
  return {"Routing", {
    {{"Finish", "Takes items out of the model",
      {},
      {any("input", "An item")},
      {},
      make::finish},
     "It counts each item of a bag.",
     "Finish<T>()", "count"},

    {{"Halt", "Ends the run when an item arrives",
      {value("after", "1", "The number of the item that ends it"),
       text("reason", "'an item arrived'", "What the summary says")},
      {any("input", "An item")},
      {},
      make::halt, {}, {}, true},
     "The run ends on every rank after the next step. Other ranks cannot run ahead of this block.",
     "Halt<T>(after, reason)", "count, and the item as a text"},

    {{"ChooseInput", "Passes on the items of one of its inputs",
      {port_count("inputs", "How many paths there are"), first_selected()},
      {any("input-k", "An item on path k - 1"), selection()},
      {any("output", "An item of the selected path"), any("rejected", "An item of another")},
      make::choose_input, {}, number_ports},
     "A selection counts for the items of its own step.",
     "ChooseInput<T>(inputs, selected)"},

    {{"ChooseOutput", "Sends each item down one of several paths",
      {port_count("outputs", "How many paths there are"),
       value("elements", "", "In its place: the paths are so many elements of an array"),
       first_selected(),
       formula("route", "", "Selects the path for each item; selected + 1 takes them in turn", {"value", "selected"})},
      {any("input", "An item"), selection()},
      {any("output-k", "An item on path k - 1"),
       any("output", "With elements: an item, for a coupling to name[element]")},
      make::choose_output, {}, number_ports},
     "A selection counts for the items of its own step. If a step brings as many selections as "
     "items, each item takes its own.",
     "ChooseOutput<T>(Paths, selected, route)"},

    {{"Pick", "Knows which paths are free, and picks one for each item",
      {port_count("inputs", "How many paths there are"),
       value("elements", "", "In its place: the paths are so many elements of an array"),
       text("policy", "longest_idle", "longest_idle, shortest_idle or lowest"),
       value("busy", "[]", "The paths that start busy, counted from 0"),
       value("fallback", "false", "The last path is never busy, and takes what no other can")},
      {any("input-k", "Any message frees path k - 1"),
       any("claim", "An item that needs a path"),
       integer("release", "Frees this path")},
      {integer("output", "The picked path, for the select of a ChooseOutput"),
       any("item", "The item, in the same step; a coupling to name[element] takes it to that path"),
       {"free", "boolean", "true, once for each path that starts or becomes free: a request for a queue"},
       any("blocked", "An item that found no free path")},
      make::pick, {}, number_ports},
     "Paths are freed before the claims of their step, which each take a path of their own. Freeing "
     "a free path does nothing.",
     "Pick<T, Freed = T>(PickOptions)"},

    {{"Guard", "Lets items into a section while resources last",
      {value("resources", "1", "How many are free at the start"),
       formula("weight", "1", "How many an item takes"),
       formula("returns", "", "How many a leaving item gives; without it, its weight")},
      {any("input", "An item that wants to enter"), any("leave", "An item that leaves")},
      {any("guarded", "An item that may enter"),
       any("blocked", "An item for which too few were free"),
       any("unguarded", "An item that has left")},
      make::guard},
     "Items leave before those of their step enter, which are tried in order. Leaving may raise "
     "the resources above their start, as a delivery raises a stock.",
     "Guard<T>(resources, weight, returns)"},

    {{"Gate", "Passes items on while it is open",
      {value("closed", "false", "Whether it starts closed")},
      {any("input", "An item"), any("block", "true closes it, and false opens it")},
      {any("output", "An item that found it open"), any("blocked", "An item that found it closed")},
      make::gate},
     "Opening and closing count for the items of their own step.",
     "Gate<T>(closed)"},

    {{"Timer", "Holds one item for a set time",
      {value("dt", "1", "How long")},
      {any("start", "An item"), number("dt", "A new time, also for the item that is held")},
      held(),
      make::timer},
     holding, "Timer<T>(dt)", holder_results},

    {{"Delayer", "Holds one item for a time that is computed or drawn: a server",
      {formula("delay", required, "How long")},
      {any("start", "An item")},
      held(),
      make::delayer},
     holding, "Delayer<T>(delay)", holder_results},

    {{"Sync", "Holds items until every input has one",
      {port_count("inputs", "How many inputs and outputs there are")},
      {any("input-k", "An item, for k from 1")},
      {any("output-k", "The item of input k")},
      make::sync, {}, number_ports},
     "Items wait in order on each input, and all complete sets leave in one step.",
     "Sync<T>(inputs)"}}};
}

}  // namespace exadevs::blocks::detail::define
