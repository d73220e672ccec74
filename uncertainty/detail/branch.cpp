#include <exadevs/core/detail/codec.hpp>
#include <exadevs/uncertainty/detail/branch.hpp>

namespace exadevs::detail {

void mark_unknowns(Marks& marks, const std::vector<Time>& saved) {
  const auto add = [&marks](const Time& time) {
    for (const Term& term : terms_of(time)) marks.symbols.push_back(term.symbol);
  };
  add(marks.due);
  std::ranges::for_each(saved, add);
  sort_uniquely(marks.symbols);
}

void Branch::load(std::string_view bytes) {
  Reader in = region.unknowns().reader(bytes);
  variant = in.get_text();
  decode(in, depth);
  region.load(in);
  decode(in, alive);
  decode(in, parcels);
  std::size_t count = 0;
  for (; !in.empty(); ++count) {
    if (count == atomics.size()) atomics.emplace_back();
    Atomic& atomic = atomics[count];
    const std::string_view start = in.rest();
    decode(in, atomic.marks);
    atomic.bytes = in.get_text();
    atomic.record = start.substr(0, start.size() - in.rest().size());
  }
  atomics.resize(count);
}

void Branch::save_after(const Change& change, Writer& out) const {
  out.put_text(variant);
  encode(out, depth ? std::optional(*depth + 1) : std::nullopt);
  change.region.save(out);
  encode(out, change.alive);
  out.put_size(change.parcels.size());
  for (const SavedParcel* parcel : change.parcels) encode(out, *parcel);

  auto changed = change.atomics.begin();
  for (AtomicId id = 0; id < atomics.size() || changed != change.atomics.end(); ++id) {
    if (changed == change.atomics.end() || changed->id != id) {
      out.write(atomics[id].record.data(), atomics[id].record.size());
      continue;
    }
    encode(out, changed->marks);
    out.put_text(changed++->bytes);
  }
}

}  // namespace exadevs::detail
