#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "rngscope/tests_stat/streaming_test.hpp"

namespace rngscope::values {

/// The m values of a small range. Tests know each by its offset from the lowest.
struct Alphabet {
  std::uint32_t size = 0;
  /// As the user's data writes it.
  std::function<std::string(std::uint32_t offset)> name;
  bool is_rounded = false;  ///< As Source::is_rounded().

  /// The lowest value, if the names are successive integers.
  [[nodiscard]] std::optional<std::int64_t> origin() const;
  /// "a value from 3 to 7", or the one name.
  [[nodiscard]] std::string name_of_span(std::uint32_t first, std::uint32_t last) const;
};

/// A test of the values of a small range as they are, before any packing.
class ValueTest : public StreamingTest {
 public:
  [[nodiscard]] std::uint64_t minimum_bytes() const final { return 0; }
  void consume(const Block& block) final;
  /// The plainest comes first.
  [[nodiscard]] std::vector<Statistic> statistics() final;
  [[nodiscard]] bool is_bound(std::size_t statistic) const final {
    return outlines_[statistic].law == Law::bound;
  }
  void fields(Archive& archive) final;

  /// Whether the latest value of a statistic says how the fault arises, and not only that it does.
  [[nodiscard]] virtual bool names_cause(std::size_t /*statistic*/) const { return false; }
  /// What the latest value of a statistic shows, were it to fail.
  [[nodiscard]] virtual std::optional<Structure> structure(std::size_t /*statistic*/) const {
    return std::nullopt;
  }

 protected:
  enum class Law { exact, bound };
  struct Outline {
    const char* name;
    Law law;
  };

  ValueTest(Alphabet alphabet, std::vector<Outline> outlines, std::uint64_t fewest_values = 100)
      : alphabet_{std::move(alphabet)},
        outlines_{std::move(outlines)},
        fewest_values_{fewest_values} {}

  /// Takes the next offsets, which count() does not yet include.
  virtual void add(std::span<const std::uint32_t> offsets) = 0;
  /// One statistic for each outline, which names it.
  [[nodiscard]] virtual std::vector<Statistic> measure() = 0;
  virtual void tallies(Archive& archive) = 0;

  [[nodiscard]] std::uint64_t count() const { return count_; }

  Alphabet alphabet_;

 private:
  void take(std::span<const std::uint32_t> offsets);

  std::vector<Outline> outlines_;
  std::uint64_t fewest_values_;
  std::uint64_t count_ = 0;
};

/// An exactly binomial count, with both tails: "`event` in 3 of 299 cases; expected 49.8".
[[nodiscard]] Statistic binomial_statistic(const std::string& event, std::uint64_t hits,
                                           std::uint64_t cases, double probability);
/// frequency_statistic() with a continuity correction. On a few classes and a few hundred values G
/// is coarse, and its plain p-values would too often be small.
[[nodiscard]] Statistic g_statistic(std::span<const std::uint64_t> counts,
                                    std::span<const double> probabilities);
/// The most extreme of several statistics, corrected for `choices` of them.
[[nodiscard]] Statistic worst_among(std::span<const Statistic> statistics, double choices);

}  // namespace rngscope::values
