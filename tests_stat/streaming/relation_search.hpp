#pragma once

#include <numbers>
#include <optional>
#include <utility>

#include "rngscope/analysis/identify/outputs.hpp"
#include "rngscope/tests_stat/streaming_test.hpp"

namespace rngscope::streaming {

/// Runs one search of analysis/identify, once, on the source's first values.
///
/// Statistic: 1 if it finds a defect, else 0.
/// Null law:  the search bounds the chance of its confirmation on values that it did not learn
///            from. Structure that is too fine to be a defect has its p-value shown, not judged.
class RelationSearch : public StreamingTest {
 public:
  using Search = std::optional<Structure> (*)(const Outputs&);
  struct Options {
    Search search = nullptr;
    std::size_t values = 0;  ///< How many it makes full use of.
    /// A costly search waits for this much input, so that it never delays an early verdict.
    std::uint64_t after_bytes = 0;
    /// A search that would dwarf the rest of a short run is skipped below this much input.
    std::uint64_t fewest_bytes = 0;
  };

  RelationSearch(const Options& options, const WordLayout& layout)
      : options_{options}, layout_{layout} {}

  [[nodiscard]] std::uint64_t minimum_bytes() const override {
    return std::max(options_.fewest_bytes, kFewestOutputs * layout_.word_bytes());
  }
  [[nodiscard]] bool satisfied() const override { return searched_; }

  void consume(const Block& block) override {
    if (const std::size_t usable = std::min(block.first_values.size(), options_.values);
        usable > values_.size()) {
      values_.assign(block.first_values.begin(), block.first_values.begin() + usable);
    }
    range_ = block.range;
    bytes_ += block.bytes.size();
    if (bytes_ >= wanted_bytes()) finish();
  }

  void finish() override {
    if (!std::exchange(searched_, true))
      found_ = options_.search({std::exchange(values_, {}), range_});
  }

  [[nodiscard]] std::vector<Statistic> statistics() override {
    const char* name = "relation";
    if (!searched_) return {skipped(name, wanted_bytes(), bytes_)};
    if (!found_) return {{name, 0, Tails{}, "none found", true}};
    const Tails tails{0, found_->log10_p * std::numbers::ln10};
    if (found_->defect) return {{name, 1, tails, found_->description, true}};
    const std::string reason = "the structure is too fine to matter";
    return {{name, 0, tails, "not judged: " + reason, true, reason}};
  }

  [[nodiscard]] std::vector<Structure> structures() const override {
    return found_ ? std::vector{*found_} : std::vector<Structure>{};
  }

  void fields(Archive& archive) override { archive(values_, range_, bytes_, searched_, found_); }

 private:
  [[nodiscard]] std::uint64_t wanted_bytes() const {
    return std::max(
        {options_.after_bytes, options_.fewest_bytes, options_.values * layout_.word_bytes()});
  }

  Options options_;
  WordLayout layout_;
  std::vector<std::uint64_t> values_;
  Range range_;
  std::uint64_t bytes_ = 0;
  bool searched_ = false;
  std::optional<Structure> found_;
};

struct LatticeRelation final : RelationSearch {
  using RelationSearch::RelationSearch;
  static constexpr TestDescription kDescription{
      "lattice", "A short linear relation modulo 1, or modulo a prime, between successive outputs",
      "Successive draws lie on a few parallel planes, so whole regions of space are never "
      "sampled."};
};

struct LaggedRelation final : RelationSearch {
  using RelationSearch::RelationSearch;
  static constexpr TestDescription kDescription{
      "lagged", "An output that one or two others, up to 50,000 before it, determine",
      "Each draw follows from earlier ones, which is known to bias cluster and walk "
      "simulations."};
};

struct LaggedSum final : RelationSearch {
  using RelationSearch::RelationSearch;
  static constexpr TestDescription kDescription{
      "lagged", "An output whose leading bits are a signed sum of three or four earlier ones",
      LaggedRelation::kDescription.meaning};
};

struct ArxRelation final : RelationSearch {
  using RelationSearch::RelationSearch;
  static constexpr TestDescription kDescription{
      "parity", "An output that is nearly the XOR of a few rotated earlier ones",
      "The bits of a draw can be guessed from a few earlier draws, so the generator mixes too "
      "little."};
};

struct ShortRecurrence final : RelationSearch {
  using RelationSearch::RelationSearch;
  static constexpr TestDescription kDescription{
      "cycle", "A short cycle, or bits that the last few outputs determine",
      "The sequence, or its low bits, runs through a short fixed pattern again and again."};
};

}  // namespace rngscope::streaming
