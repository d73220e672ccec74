#include <exadevs/core/detail/parcels.hpp>
#include <exadevs/core/detail/time_types.hpp>
#include <exadevs/time/detail/irrational.hpp>

#include <algorithm>

namespace exadevs::detail {

template <class T>
Parcels<T>::~Parcels() {
  const irrational::Doubts ignored;
  while (!empty()) take();
  release();
}

template <class T>
std::vector<typename Parcels<T>::Parcel*> Parcels<T>::in_sequence() const {
  std::vector<Parcel*> all;
  for (const Calendar::Entry& entry : loose_.entries()) all.push_back(parcel_of(entry));
  for (const Line* line : heap_) {
    for (Parcel* parcel = line->head; parcel != nullptr; parcel = parcel->next)
      all.push_back(parcel);
  }
  std::sort(all.begin(), all.end(),
            [](const Parcel* a, const Parcel* b) { return a->label.sequence < b->label.sequence; });
  return all;
}

template <class T>
bool Parcels<T>::later(const Line* a, const Line* b) {
  return a->head->key != b->head->key ? a->head->key > b->head->key
                                      : b->head->stamp < a->head->stamp;
}

template <class T>
void Parcels<T>::open(Line& line) {
  heap_.push_back(&line);
  std::push_heap(heap_.begin(), heap_.end(), later);
  line_key_ = heap_[0]->head->key;
}

template <class T>
void Parcels<T>::resort_first_line() {
  if (heap_[0]->head == nullptr) {
    if (heap_[0]->is_temporary) spare_lines_.push_back(heap_[0]);
    heap_[0] = heap_.back();
    heap_.pop_back();
  }
  for (std::size_t at = 0, child = 1; child < heap_.size(); at = child, child = 2 * at + 1) {
    if (child + 1 < heap_.size() && later(heap_[child], heap_[child + 1])) ++child;
    if (!later(heap_[at], heap_[child])) break;
    std::swap(heap_[at], heap_[child]);
  }
  line_key_ = heap_.empty() ? no_key : heap_[0]->head->key;
}

/// The calendar knows only keys, so the loose parcels with its first key become a line, in exact
/// order.
template <class T>
void Parcels<T>::line_up_ties() {
  ties_.clear();
  for (bool more = true; more; loose_.pop()) {
    more = loose_.top_is_shared();
    ties_.push_back(parcel_of(loose_.first()));
  }
  const auto is_later = [](const Parcel* a, const Parcel* b) { return b->stamp < a->stamp; };
  if (!std::is_sorted(ties_.begin(), ties_.end(), is_later))
    std::sort(ties_.begin(), ties_.end(), is_later);

  if (spare_lines_.empty())
    spare_lines_.push_back(&temporary_lines_.emplace_back(Line{.is_temporary = true}));
  Line& line = *spare_lines_.back();
  spare_lines_.pop_back();
  for (Parcel* parcel : ties_) parcel->next = std::exchange(line.head, parcel);
  open(line);
}

template <class T>
typename Parcels<T>::Parcel* Parcels<T>::allocate(Depot& depot) {
  Parcel* parcel = static_cast<Parcel*>(
                       arena_.allocate(sizeof(Parcel), depot.type->size, depot.type->alignment)) -
                   1;
  parcel->depot = &depot;
  return parcel;
}

EXADEVS_FOR_EACH_TIME_TYPE(EXADEVS_INSTANTIATE, Parcels)

}  // namespace exadevs::detail
