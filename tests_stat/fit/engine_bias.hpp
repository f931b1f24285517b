#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "rngscope/core/archive.hpp"
#include "rngscope/core/integers.hpp"
#include "rngscope/tests_stat/statistic.hpp"

namespace rngscope {

/// Scaling and modulo bias. An engine of W values cannot give m values evenly unless m divides W.
/// Scaling or taking a remainder favours W mod m of them, and which ones is known for each W. Under
/// the null they are hit with probability exactly (W mod m) / m.
///
/// `counts`, below, has the count of every offset, or is empty if there are too many.
class EngineBias {
 public:
  enum class Methods { remainder, remainder_and_scaling };

  /// For offsets from 0 to `width`. If that is 0, there is no statistic.
  explicit EngineBias(std::uint64_t width, Methods methods = Methods::remainder_and_scaling);

  void add(std::uint64_t offset, std::uint64_t times = 1);
  [[nodiscard]] Statistic statistic(std::span<const std::uint64_t> counts) const;
  /// The engine and method that explain the data far better than the null does, and that the data
  /// do not refute; empty if there is none.
  [[nodiscard]] std::string likeliest_cause(std::span<const std::uint64_t> counts) const;
  void fields(Archive& archive) { archive(count_, engines_); }

 private:
  struct Engine {
    UInt128 values;
    std::uint64_t favoured;  ///< values mod m, never 0.
    bool doubles_previous;
    std::uint64_t scaled_hits = 0;
    std::uint64_t remainder_hits = 0;
  };

  /// floor(m x / W) gives k once more than the least exactly if this, (-k W) mod m, is below
  /// W mod m.
  [[nodiscard]] std::uint64_t scaling_gap(const Engine& engine, std::uint64_t offset) const {
    return static_cast<std::uint64_t>((size_ - offset) * engine.favoured % size_);
  }
  /// The engine's index times methods_, plus one for scaling.
  [[nodiscard]] std::optional<std::size_t> likeliest(std::span<const std::uint64_t> counts) const;
  [[nodiscard]] std::string cause_of(std::size_t event) const;
  [[nodiscard]] double log_likelihood_ratio(const Engine& engine, bool scaled) const;
  [[nodiscard]] bool is_refuted(const Engine& engine, bool scaled,
                                std::span<const std::uint64_t> counts) const;

  UInt128 size_;
  std::size_t methods_;  ///< How many.
  std::uint64_t count_ = 0;
  std::vector<Engine> engines_;
};

}  // namespace rngscope
