#include <exadevs/text/detail/suggest.hpp>
#include <exadevs/text/error.hpp>
#include <exadevs/uncertainty/detail/orders.hpp>

namespace exadevs::detail {
namespace {

bool is_chosen(const std::vector<std::string>& orders, std::string_view name) {
  return orders.empty() || std::find(orders.begin(), orders.end(), name) != orders.end();
}

}  // namespace

void check_orders(const std::vector<std::string>& orders, std::set<std::string> fields) {
  fields.insert({"schedule", "values"});
  for (const std::string& order : orders) {
    if (fields.contains(order)) continue;
    throw InputError("there is no order '" + order + "'." +
                     text::suggestion(order, {fields.begin(), fields.end()}));
  }
}

void mark_orders(Marks& marks, const std::vector<std::string>& orders,
                 const std::vector<Time>& saved, const std::optional<StateFields>& fields,
                 const Time& now) {
  const auto add = [&marks](const Time& key) {
    // The range of a lone unknown is kept under every order.
    if (terms_of(key).size() > 1) marks.keys.push_back(key);
  };
  if (is_chosen(orders, "values")) {
    add(marks.due);
    std::ranges::for_each(saved, add);
  }
  for (const StateFields::Field& field : fields.value_or(StateFields())) {
    const auto* key = std::get_if<Time>(&field.value);
    if (key != nullptr && is_chosen(orders, field.name)) add(*key);
  }
  const auto is_now = [&now](const Time& time) { return symbolic::same_form(time, now); };
  if (std::ranges::any_of(saved, is_now)) marks.since = now;
}

Region bound_by_orders(const Region& region, const std::vector<std::string>& orders,
                       const std::vector<const Marks*>& marks, const Alive& alive,
                       const Time& now) {
  Region bounded = region.box();
  const auto bound = [&](const Time& key) {
    if (terms_of(key).size() > 1) bounded.confine(key, region.range(key));
  };
  for (const Marks* one : marks) std::ranges::for_each(one->keys, bound);
  if (!is_chosen(orders, "schedule")) return bounded;

  for (const Marks* one : marks) {
    if (!one->due.is_infinite()) bound(one->due - now);
    if (one->since) bound(now - *one->since);
  }
  for (const Symbol symbol : region.related()) {
    const bool is_event = !Unknowns::is_enclosed(symbol) && symbol % 2 == 0;
    if (is_event && alive.awaits(static_cast<Index>(symbol / 2))) bound(unknown(symbol) - now);
  }
  return bounded;
}

}  // namespace exadevs::detail
