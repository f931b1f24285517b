#include "rngscope/analysis/sorting.hpp"

#include <hwy/contrib/sort/vqsort.h>

#include <array>
#include <memory>
#include <numeric>
#include <utility>

namespace rngscope {
namespace {

/// Highway partitions 32-bit words with AVX-512's compressing store, which Zen 4 runs in microcode.
/// That makes its quicksort four to six times slower there than a radix sort.
bool has_slow_partition() {
#ifdef __x86_64__
  return __builtin_cpu_is("amdfam19h") != 0 && __builtin_cpu_supports("avx512f") != 0;
#else
  return false;
#endif
}

/// Up to this many words go to a sorting network, with no partition.
constexpr std::size_t kNetworkWords = 256;

}  // namespace

void radix_sort(std::span<std::uint32_t> words) {
  std::array<std::array<std::size_t, 256>, 4> places{};
  for (const std::uint32_t word : words) {
    for (std::size_t byte = 0; byte < 4; ++byte) ++places[byte][word >> 8 * byte & 255];
  }
  const auto spare = std::make_unique_for_overwrite<std::uint32_t[]>(words.size());
  std::span<std::uint32_t> to{spare.get(), words.size()};
  for (std::size_t byte = 0; byte < 4; ++byte) {
    std::array<std::size_t, 256>& next = places[byte];
    std::exclusive_scan(next.begin(), next.end(), next.begin(), std::size_t{0});
    for (const std::uint32_t word : words) to[next[word >> 8 * byte & 255]++] = word;
    std::swap(words, to);
  }
}

void sort_words(std::span<std::uint32_t> words) {
  if (words.size() > kNetworkWords && has_slow_partition()) return radix_sort(words);
  hwy::Sorter{}(words.data(), words.size(), hwy::SortAscending{});
}

void sort_words(std::span<std::uint64_t> words) {
  hwy::Sorter{}(words.data(), words.size(), hwy::SortAscending{});
}

}  // namespace rngscope
