#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "rngscope/tests_stat/match/conversions.hpp"

namespace rngscope::matching {

/// Some values of one side.
struct Stretch {
  std::span<const Number> values;
  Kind kind;
};

/// How the two sides are laid beside each other. The default compares them as they are.
struct Alignment {
  Conversion conversion;
  bool converts_source = false;  ///< The source's values are converted, not the reference's.
  std::size_t reference_skip = 0;
  std::size_t source_skip = 0;

  [[nodiscard]] std::vector<Likeness> likeness() const;
  /// "The source's values are the reference's with their bytes swapped"
  [[nodiscard]] std::string text() const;
};

/// Two stretches after a conversion, value beside value.
struct Pairing {
  Pairing(const Alignment& alignment, const Stretch& reference_side, const Stretch& source_side);

  [[nodiscard]] std::size_t size() const { return std::min(reference.size(), source.size()); }
  /// A negative integer equals its two's complement, and NaN equals NaN.
  [[nodiscard]] bool agree(std::size_t reference_place, std::size_t source_place) const;
  /// How many agree in a row from these places on.
  [[nodiscard]] std::size_t run(std::size_t reference_place = 0,
                                std::size_t source_place = 0) const;

  std::vector<Number> reference;
  std::vector<Number> source;
  bool reference_is_real;
  bool source_is_real;

 private:
  Number tolerance_;
  Number reference_span_;
  Number source_span_;
};

struct Resemblance {
  Alignment alignment;
  std::size_t agreed = 0;  ///< Values in a row.
  bool is_whole = false;   ///< They are all that the stretches share.
  Number error = 0;
};

/// The conversion and shift under which most values agree, if that is beyond chance.
[[nodiscard]] std::optional<Resemblance> find_resemblance(const Stretch& reference,
                                                          const Stretch& source, bool converts);

/// Of the values as they are and `calls` on the reference's, the one that agrees for longest.
[[nodiscard]] Alignment likeliest_call(std::vector<Conversion> calls, const Stretch& reference,
                                       const Stretch& source);

}  // namespace rngscope::matching
