#include "rngscope/generators/point_sets/point_set.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <bit>

#include "rngscope/core/integers.hpp"
#include "rngscope/core/refuse.hpp"

namespace rngscope {
namespace {

template <class Value>
std::vector<Value> pick(const std::vector<Value>& values, std::span<const std::size_t> indices) {
  std::vector<Value> picked;
  picked.reserve(indices.size());
  for (const std::size_t index : indices) picked.push_back(values[index]);
  return picked;
}

/// Page faults cost a large table several times more than its points do.
void prefer_huge_pages([[maybe_unused]] std::vector<double>& values) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t kHugePage = 2 * kMiB;
  void* start = values.data();
  std::size_t bytes = values.capacity() * sizeof(double);
  if (std::align(kHugePage, kHugePage, start, bytes) != nullptr) {
    madvise(start, bytes - bytes % kHugePage, MADV_HUGEPAGE);
  }
#endif
}

class StoredPoints final : public PointSet {
 public:
  StoredPoints(PointSetInfo info, std::vector<double> values)
      : PointSet{std::move(info)}, values_{std::move(values)} {}

  void fill(std::uint64_t first, std::span<double> rows) const override {
    std::copy_n(values_.data() + first * dimension(), rows.size(), rows.data());
  }

 private:
  std::vector<double> values_;
};

class PointRange final : public PointSet {
 public:
  PointRange(PointSetInfo info, PointSetPtr whole, std::uint64_t first)
      : PointSet{std::move(info)}, whole_{std::move(whole)}, first_{first} {}

  void fill(std::uint64_t first, std::span<double> rows) const override {
    whole_->fill(first_ + first, rows);
  }

 private:
  PointSetPtr whole_;
  std::uint64_t first_;
};

class ProjectedPoints final : public PointSet {
 public:
  ProjectedPoints(PointSetInfo info, PointSetPtr whole, std::span<const std::size_t> coordinates)
      : PointSet{std::move(info)},
        whole_{std::move(whole)},
        coordinates_(coordinates.begin(), coordinates.end()) {}

  void fill(std::uint64_t first, std::span<double> rows) const override {
    constexpr std::size_t kBlockPoints = 64;
    const std::size_t width = whole_->dimension();
    const std::size_t count = rows.size() / dimension();
    std::vector<double> block;
    auto out = rows.begin();
    for (std::size_t done = 0; done < count; done += kBlockPoints) {
      block.resize(std::min(kBlockPoints, count - done) * width);
      whole_->fill(first + done, block);
      for (std::size_t row = 0; row < block.size(); row += width) {
        for (const std::size_t j : coordinates_) *out++ = block[row + j];
      }
    }
  }

  [[nodiscard]] PointSetPtr smaller() const override {
    const PointSetPtr whole = whole_->smaller();
    return whole ? whole->project(coordinates_) : nullptr;
  }

 private:
  PointSetPtr whole_;
  std::vector<std::size_t> coordinates_;
};

}  // namespace

PointSetInfo PointSet::projected_info(std::span<const std::size_t> coordinates) const {
  for (const std::size_t j : coordinates) {
    if (j >= dimension()) {
      refuse("there is no coordinate {}: this set has coordinates 1 to {}", j + 1, dimension());
    }
  }
  PointSetInfo info = info_;
  info.dimension = coordinates.size();
  if (info.lattice) info.lattice->z = pick(info.lattice->z, coordinates);
  if (info.net) info.net->matrices = pick(info.net->matrices, coordinates);
  if (!info.bases.empty()) info.bases = pick(info.bases, coordinates);
  return info;
}

PointSetPtr PointSet::project(std::span<const std::size_t> coordinates) const {
  return std::make_shared<ProjectedPoints>(projected_info(coordinates), shared_from_this(),
                                           coordinates);
}

PointSetPtr PointSet::smaller() const {
  return size() < 2 ? nullptr : point_range(shared_from_this(), 0, std::bit_floor(size() - 1));
}

PointTable tabulate(const PointSet& set) {
  if (set.size() > kMaxStoredCoordinates / set.dimension()) {
    refuse("{} points in {} dimensions do not fit in memory; keep n * s at most 2^27", set.size(),
           set.dimension());
  }
  const std::size_t s = set.dimension();
  PointTable table{s};
  table.values.reserve(set.size() * s);
  prefer_huge_pages(table.values);
  // Growing by blocks, the zeros of resize() are overwritten while they are still in the cache.
  const std::uint64_t block = std::bit_ceil(32 * kKiB / s + 1);
  for (std::uint64_t first = 0; first < set.size(); first += block) {
    table.values.resize(std::min(first + block, set.size()) * s);
    set.fill(first, std::span{table.values}.subspan(first * s));
  }
  return table;
}

PointSetPtr stored_points(PointTable table, std::string description) {
  PointSetInfo info{std::move(description), table.size(), table.dimension};
  return std::make_shared<StoredPoints>(std::move(info), std::move(table.values));
}

PointSetPtr point_range(PointSetPtr set, std::uint64_t first, std::uint64_t count) {
  if (first == 0 && count == set->size()) return set;
  PointSetInfo info = set->info();
  info.size = count;
  info.lattice.reset();
  info.net.reset();
  if (first > 0) info.description += fmt::format(", from point {} on", first);
  return std::make_shared<PointRange>(std::move(info), std::move(set), first);
}

}  // namespace rngscope
