#include "footprint.hpp"

#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

#include <array>
#include <map>

namespace exadevs::compat {
namespace {

using Word = std::uintptr_t;

Word address_of(const void* pointer) { return reinterpret_cast<Word>(pointer); }

Word word_at(const char* bytes) {
  Word word = 0;
  std::memcpy(&word, bytes, sizeof word);
  return word;
}

bool is_address(Word word) {
  constexpr Word lowest = Word{1} << 16;
  constexpr Word highest = Word{1} << 56;
  if (word < lowest || word >= highest) return false;
  static const auto page = static_cast<Word>(sysconf(_SC_PAGESIZE));
  unsigned char is_resident = 0;
  // NOLINTNEXTLINE(performance-no-int-to-ptr): the question is whether it is one.
  return mincore(reinterpret_cast<void*>(word - word % page), 1, &is_resident) == 0;
}

/// Whether `test` holds for one of the aligned words.
template <class Test>
bool any_word(std::span<const char> bytes, Test test) {
  for (std::size_t at = -address_of(bytes.data()) % sizeof(Word); at + sizeof(Word) <= bytes.size();
       at += sizeof(Word)) {
    if (test(word_at(bytes.data() + at))) return true;
  }
  return false;
}

/// The second word of a shared pointer. With make_shared, the object follows in the same block.
template <class T>
char* block_of(const std::shared_ptr<T>& pointer) {
  std::array<char*, 2> words{};
  static_assert(sizeof words == sizeof pointer);
  std::memcpy(words.data(), static_cast<const void*>(&pointer), sizeof words);
  return words[1];
}

}  // namespace

void refuse_addresses(const void* value, std::size_t size, const std::type_info& type) {
  if (any_word({static_cast<const char*>(value), size}, is_address)) {
    throw cadmium::CadmiumSimulationException(
        "a value of type " + demangled(type.name()) +
        " holds an address, so it cannot go to another rank; use one rank");
  }
}

Footprint::Footprint(const std::shared_ptr<AtomicInterface>& model) : model_(*model) {
  char* const first = static_cast<char*>(dynamic_cast<void*>(model.get()));
  char* const block = block_of(model);
  constexpr Word max_counters = 32;
  if (first != static_cast<void*>(model.get()) ||
      address_of(first) - address_of(block) > max_counters)
    return;
  char* const last = block + malloc_usable_size(block);
  if (address_of(last) < address_of(first) + sizeof(AtomicInterface)) return;
  object_ = {first, last};
  if (const void* end = Access::end_of_state(*model))
    members_ = object_.subspan(address_of(end) - address_of(first));
}

bool Footprint::is_own(Word address) const {
  const auto is_port = [address](const std::shared_ptr<PortInterface>& port) {
    return address == address_of(port.get()) || address == address_of(block_of(port));
  };
  return address - address_of(object_.data()) < object_.size() ||
         std::ranges::any_of(model_.getInPorts(), is_port) ||
         std::ranges::any_of(model_.getOutPorts(), is_port);
}

bool Footprint::is_self_contained() const {
  return !object_.empty() &&
         !any_word(members_, [this](Word word) { return !is_own(word) && is_address(word); });
}

std::optional<std::string> Footprint::changes() const {
  std::string changes;
  for (std::size_t at = 0; at < members_.size(); ++at) {
    if (members_[at] == before_[at]) continue;
    const char* const byte = &members_[at];
    if (is_address(word_at(byte - address_of(byte) % sizeof(Word)))) return std::nullopt;
    put_bytes(changes, static_cast<Index>(at));
    changes += *byte;
  }
  return changes;
}

void Footprint::apply(std::string_view changes) const {
  while (!changes.empty()) {
    const Index at = Bytes<Index>::take(changes);
    const char byte = Bytes<char>::take(changes);
    if (at < members_.size()) members_[at] = byte;
  }
}

std::vector<bool> find_homebound(const Cast& cast, bool is_trusted) {
  std::vector<bool> homebound;
  std::map<Word, std::pair<AtomicId, std::span<char>>> objects;
  for (const Actor& actor : cast.actors) {
    const Footprint footprint(actor.model);
    // Its parent and its actor hold it.
    const bool is_apart = footprint.is_self_contained() && actor.model.use_count() == 2;
    objects[address_of(footprint.object().data())] = {homebound.size(), footprint.object()};
    homebound.push_back(Access::end_of_state(*actor.model) == nullptr || !(is_apart || is_trusted));
  }
  if (is_trusted) return homebound;
  objects.erase(0);
  for (const auto& [first, holder] : objects) {
    any_word(holder.second.subspan(sizeof(AtomicInterface)), [&, own = first](Word word) {
      auto target = objects.upper_bound(word);
      if (target == objects.begin() || (--target)->first == own) return false;
      if (word - target->first < target->second.second.size())
        homebound[target->second.first] = true;
      return false;
    });
  }
  return homebound;
}

}  // namespace exadevs::compat
