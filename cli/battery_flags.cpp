#include "rngscope/cli/battery_flags.hpp"

#include <algorithm>
#include <array>

#include "rngscope/core/numbers.hpp"
#include "rngscope/core/refuse.hpp"
#include "rngscope/core/text.hpp"
#include "rngscope/tests_stat/nist/nist.hpp"

namespace rngscope::cli {
namespace {

constexpr std::uint64_t kMaxSequences = 1'000'000'000;

/// In the order of Half.
std::array<std::string, 3> half_names() { return {"high", "low", "both"}; }

Half parse_half(std::string_view text) {
  const auto names = half_names();
  const auto* match = std::ranges::find(names, to_lower(text));
  if (match == names.end()) refuse_unknown("--half", text, names);
  return static_cast<Half>(match - names.begin());
}

std::vector<std::string> smallcrush_arguments(const BatteryOptions& options) {
  std::vector<std::string> words;
  if (options.half != Half::high)
    words = {"--half", half_names().at(static_cast<std::size_t>(options.half))};
  if (options.reverse_bits) words.emplace_back("--reverse-bits");
  return words;
}

std::vector<std::string> nist_arguments(const BatteryOptions& options) {
  const BatteryOptions defaults;
  std::vector<std::string> words;
  if (options.sequences != defaults.sequences)
    words = {"--sequences", std::to_string(options.sequences)};
  if (options.sequence_bits != defaults.sequence_bits) {
    words.insert(words.end(), {"--sequence-bits", std::to_string(options.sequence_bits)});
  }
  return words;
}

}  // namespace

void add_battery_flags(Command& command, BatteryOptions& options) {
  command.option("--battery", "NAME", "quick, standard (default), deep, smallcrush or nist",
                 [&](std::string_view name) { options.battery = parse_battery(name); });
  command.option("--half", "WHICH", "SmallCrush on 64-bit words: high (default), low or both",
                 [&](std::string_view text) { options.half = parse_half(text); });
  command.flag("--reverse-bits", "SmallCrush: reverse the bits of each word", options.reverse_bits);
  command.option("--sequences", "N", "NIST: number of sequences (default 1)",
                 [&](std::string_view text) {
                   options.sequences = parse_unsigned(text, "--sequences", 1, kMaxSequences);
                 });
  command.option("--sequence-bits", "N", "NIST: bits in each sequence (default 1000000)",
                 [&](std::string_view text) {
                   options.sequence_bits = parse_unsigned(
                       text, "--sequence-bits", kMinNistSequenceBits, kMaxNistSequenceBits);
                 });
}

void check_battery_flags(const BatteryOptions& options) {
  const auto require = [&](Battery battery, const std::vector<std::string>& words) {
    if (options.battery == battery || words.empty()) return;
    refuse("{} belongs to another battery; add --battery {}", words.front(), name_of(battery));
  };
  require(Battery::smallcrush, smallcrush_arguments(options));
  require(Battery::nist, nist_arguments(options));
}

std::vector<std::string> battery_arguments(const BatteryOptions& options) {
  std::vector<std::string> words =
      options.battery == Battery::nist ? nist_arguments(options) : smallcrush_arguments(options);
  words.insert(words.begin(), {"--battery", std::string{name_of(options.battery)}});
  return words;
}

}  // namespace rngscope::cli
