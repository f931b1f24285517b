#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "rngscope/core/archive.hpp"

namespace rngscope::streaming {

/// The places of the candidates that a follow-up takes, ascending: the few of `count` with the
/// largest scores, or the best one if they have been narrowed before. Ties go to the first.
template <class Score>
[[nodiscard]] std::vector<std::size_t> leading_places(std::size_t count, bool narrowed_before,
                                                      Score score) {
  const std::size_t wanted = narrowed_before ? 1 : 8;
  using Entry = std::pair<decltype(score(count)), std::size_t>;
  std::vector<Entry> best;
  for (std::size_t place = 0; place < count; ++place) {
    const auto value = score(place);
    if (best.size() == wanted) {
      if (value <= best.back().first) continue;
      best.pop_back();
    }
    best.emplace(std::ranges::upper_bound(best, value, std::ranges::greater{}, &Entry::first),
                 value, place);
  }
  std::vector<std::size_t> places(best.size());
  std::ranges::transform(best, places.begin(), &Entry::second);
  std::ranges::sort(places);
  return places;
}

/// The bits, places or values of which a statistic takes the worst: all the numbers below some
/// count, or the few that a follow-up has kept. A `score` takes a place in this list.
class Candidates {
 public:
  explicit Candidates(std::size_t count) : count_{count} {}

  [[nodiscard]] bool is_narrowed() const { return !kept_.empty(); }
  [[nodiscard]] std::size_t size() const { return is_narrowed() ? kept_.size() : count_; }
  /// What the worst of them is corrected for.
  [[nodiscard]] double looks() const { return static_cast<double>(size()); }
  [[nodiscard]] std::size_t operator[](std::size_t place) const {
    return is_narrowed() ? kept_[place] : place;
  }

  /// The first place with the largest score.
  template <class Score>
  [[nodiscard]] std::size_t worst_place(Score score) const {
    std::size_t worst = 0;
    auto largest = score(worst);
    for (std::size_t place = 1, end = size(); place < end; ++place) {
      const auto value = score(place);
      if (value <= largest) continue;
      largest = value;
      worst = place;
    }
    return worst;
  }

  template <class Score>
  [[nodiscard]] Candidates narrowed(Score score) const {
    Candidates few{count_};
    few.kept_ = leading_places(size(), is_narrowed(), score);
    for (std::size_t& place : few.kept_) place = (*this)[place];
    return few;
  }

  void fields(Archive& archive) { archive(kept_); }

 private:
  std::size_t count_;
  std::vector<std::size_t> kept_;
};

}  // namespace rngscope::streaming
