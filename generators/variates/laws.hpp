#pragma once

#include <cstdint>
#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <string_view>

#include "rngscope/core/catalog.hpp"
#include "rngscope/core/integers.hpp"
#include "rngscope/generators/variates/uniforms.hpp"

namespace rngscope {

/// Holds every signed and every unsigned 64-bit integer.
__extension__ using WideInteger = __int128;

/// The integers from min to min + width, exactly.
struct IntegerInterval {
  WideInteger min = 0;
  std::uint64_t width = 0;
};

struct LawFacts {
  bool discrete = false;
  bool integer = false;  ///< Every value is a whole number.
  /// The sampling method only approximates the law, so a misfit says nothing about its uniforms.
  bool approximate = false;
  double min = -std::numeric_limits<double>::infinity();
  double max = std::numeric_limits<double>::infinity();
  bool excludes_max = false;   ///< The law promises never to give `max` itself, as [0, 1) does.
  std::optional<double> mean;  ///< Absent if it does not exist or has no closed form.
  std::optional<double> variance;
  std::optional<IntegerInterval> uniform_integers;  ///< Set for uniform-int alone.
  bool uniform_reals = false;
  bool smooth = false;  ///< Of integers: far from the least value, neighbours are about as likely.
  WideInteger origin = 0;  ///< Of what Law::centred() gives: its values are offsets from this.

  [[nodiscard]] bool is_unit_uniform() const { return uniform_reals && min == 0 && max == 1; }
};

/// A law of one number, chosen at run time, with a method of sampling it. Immutable.
class Law {
 public:
  explicit Law(const LawFacts& facts) : facts_{facts} {}
  Law(const Law&) = delete;
  Law& operator=(const Law&) = delete;
  virtual ~Law() = default;

  [[nodiscard]] const LawFacts& facts() const { return facts_; }

  /// These throw EndOfUniforms or StuckSampler.
  virtual double sample(Uniforms& uniforms) const = 0;
  virtual void fill(Uniforms& uniforms, std::span<double> values) const;
  /// For an integer law: exact where a double would round.
  WideInteger sample_integer(Uniforms& uniforms) const;

  [[nodiscard]] virtual double cdf(double x) const = 0;       ///< P[X <= x]
  [[nodiscard]] virtual double survival(double x) const = 0;  ///< P[X > x]
  /// P[X = x] if the law is discrete.
  [[nodiscard]] virtual double density(double x) const = 0;
  /// The smallest x with cdf(x) >= u, for 0 < u < 1.
  [[nodiscard]] virtual double quantile(double u) const = 0;
  /// If the values are integers that a double would round: the law of their offsets from an origin.
  [[nodiscard]] virtual const Law* centred() const { return nullptr; }

 private:
  LawFacts facts_;
};

/// From a spec such as `normal:mu=0,sigma=1,method=box-muller`. Throws Error on a bad one,
/// and on a law of rows or words.
[[nodiscard]] std::unique_ptr<Law> make_law(std::string_view spec);
/// Whether the spec names a law of any kind. Its parameters are not checked.
[[nodiscard]] bool is_law(std::string_view spec);
[[nodiscard]] Catalog law_catalog();

}  // namespace rngscope
