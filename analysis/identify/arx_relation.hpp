#pragma once

#include <optional>

#include "rngscope/analysis/identify/outputs.hpp"
#include "rngscope/core/results/structure.hpp"

namespace rngscope {

inline constexpr std::size_t kArxSearchOutputs = std::size_t{1} << 15;

/// Looks for an add-rotate-xor recurrence between whole 16-, 32- or 64-bit outputs, or their
/// halves.
///
/// Let g(x) = x xor rotl(x, 1). Neighbouring carries agree three times in four, so g(a + b) and
/// g(a) xor g(b) agree in as many bits, and g commutes with rotation and XOR. A recurrence with m
/// additions thus leaves an XOR of a few rotated g(x[n-k]) whose bits have a bias of 2^-m. Every
/// such XOR of 3 to 6 terms is tried, as far back as two million candidates of each size allow.
/// That finds m <= 2.
[[nodiscard]] std::optional<Structure> find_arx_relation(const Outputs& outputs);

/// The same with sixty million candidates of each size: 3 terms over 11,000 bits of output, 4 over
/// 700, 5 over 192 and 6 over 96. Whole outputs and halves are apart, so that they run side by
/// side.
[[nodiscard]] std::optional<Structure> find_wide_arx_relation(const Outputs& outputs);
[[nodiscard]] std::optional<Structure> find_wide_arx_relation_in_halves(const Outputs& outputs);

}  // namespace rngscope
