#pragma once

#include <cstdint>
#include <string_view>

#include "rngscope/core/catalog.hpp"
#include "rngscope/core/results/report.hpp"
#include "rngscope/core/run_options.hpp"
#include "rngscope/generators/source.hpp"

namespace rngscope {

enum class Battery { quick, standard, deep, smallcrush, nist, crush, bigcrush };

/// Which 32-bit words TestU01's batteries take from a wider source.
enum class Half { high, low, both };

struct BatteryOptions {
  Battery battery = Battery::standard;
  RunOptions run;

  Half half = Half::high;                   ///< TestU01's batteries only.
  bool reverse_bits = false;                ///< TestU01's batteries only.
  std::uint64_t sequences = 1;              ///< NIST only.
  std::uint64_t sequence_bits = 1'000'000;  ///< NIST only.

  Effort effort = Effort::adaptive;     ///< `quick`, `standard` and `deep` only, like the next.
  bool force_follow_ups = false;        ///< Of every test at every checkpoint, to calibrate them.
  std::optional<std::uint64_t> memory;  ///< For the largest collision test of `deep`.
};

/// Reads the source once and judges it. Fills every field of the report but `source` and `command`.
[[nodiscard]] Report run_battery(Source& source, const BatteryOptions& options = {});

/// Tries to name the generator, and looks for hidden structure in the first 256 MiB, by default.
/// The report describes, in `structure`, and has neither `alpha` nor `results`.
[[nodiscard]] Report identify(Source& source, RunOptions options = {});

/// Throws Error, suggesting the nearest name, if there is no such battery.
[[nodiscard]] Battery parse_battery(std::string_view name);
[[nodiscard]] std::string_view name_of(Battery battery);
/// Whether it reads a fixed amount, as the published batteries do.
[[nodiscard]] bool has_own_size(Battery battery);

[[nodiscard]] Catalog battery_catalog();
[[nodiscard]] Catalog test_catalog();

}  // namespace rngscope
