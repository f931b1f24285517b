#include "rngscope/tests_stat/match/alignment.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <tuple>

namespace rngscope::matching {
namespace {

/// About 2^26 conversions and shifts are tried.
constexpr double kTellingBits = 56;

Number distance(Number a, Number b) { return std::abs(a - b) / std::max<Number>(std::abs(a), 1); }

/// What one agreement is worth. Values that repeat would agree by chance.
double bits_of_each(const Stretch& side) {
  constexpr std::size_t kSampled = 256;
  const auto values = side.values.first(std::min(kSampled, side.values.size()));
  double equal_pairs = 0;
  for (const Number value : values)
    equal_pairs += static_cast<double>(std::ranges::count(values, value) - 1);
  const auto pairs = static_cast<double>(values.size() * (values.size() - 1));
  return equal_pairs > 0       ? std::log2(pairs / equal_pairs)
         : side.kind.are_reals ? 24
                               : side.kind.used_bits;
}

/// The first shift, if any, at which `needed` values agree.
std::optional<Resemblance> slide(Alignment alignment, Stretch reference, Stretch source,
                                 std::size_t phase, std::size_t needed) {
  auto& converted = (alignment.converts_source ? source : reference).values;
  converted = converted.subspan(std::min(phase, converted.size()));
  const Pairing pairing{alignment, reference, source};
  const Conversion& conversion = alignment.conversion;
  for (std::size_t shift = 0; shift < std::max(pairing.reference.size(), pairing.source.size());
       ++shift) {
    for (const auto& [r, s] : {std::pair<std::size_t, std::size_t>{shift, 0}, {0, shift}}) {
      const std::size_t of_converted = alignment.converts_source ? s : r;
      const std::size_t agreed = of_converted % conversion.gives == 0 ? pairing.run(r, s) : 0;
      if (agreed < needed) continue;
      const std::size_t skipped = phase + of_converted / conversion.gives * conversion.takes;
      alignment.reference_skip = alignment.converts_source ? r : skipped;
      alignment.source_skip = alignment.converts_source ? skipped : s;
      Resemblance found{
          alignment, agreed,
          r + agreed == pairing.reference.size() || s + agreed == pairing.source.size()};
      for (std::size_t i = 0; conversion.tolerance > 0 && i < agreed; ++i)
        found.error =
            std::max(found.error, distance(pairing.reference[r + i], pairing.source[s + i]));
      found.alignment.conversion.tolerance = std::min(conversion.tolerance, 2 * found.error);
      return found;
    }
  }
  return std::nullopt;
}

/// Half a unit in the last place of reals in [0, 1] that were printed with fewer than 16 digits.
Number printing_error(std::span<const Number> reals) {
  constexpr std::size_t kSampled = 256;
  constexpr int kFewestDigits = 6;
  reals = reals.first(std::min(kSampled, reals.size()));
  for (int digits = kFewestDigits; digits < 16; ++digits) {
    const auto is_short = [digits](Number x) {
      const auto value = static_cast<double>(x);
      return std::strtod(fmt::format("{:.{}e}", value, digits - 1).c_str(), nullptr) == value;
    };
    if (std::ranges::all_of(reals, is_short)) return std::pow(10.0, -digits) / 2 + 0x1p-53;
  }
  return 0;
}

}  // namespace

std::vector<Likeness> Alignment::likeness() const {
  std::vector<Likeness> kinds;
  if (reference_skip + source_skip > 0) kinds.push_back(Likeness::shifted);
  if (conversion.likeness) kinds.push_back(*conversion.likeness);
  return kinds;
}

std::string Alignment::text() const {
  const std::string_view made = converts_source ? "reference's" : "source's";
  const std::string_view given = converts_source ? "the source's" : "the reference's";
  std::string sentence = fmt::format(
      "The {} values are {}", made,
      conversion.text.empty() ? given : fmt::format(fmt::runtime(conversion.text), given));
  if (conversion.tolerance > 0)
    sentence += fmt::format(", to within {:.2g}", static_cast<double>(conversion.tolerance / 2));
  if (reference_skip + source_skip > 0) {
    sentence += fmt::format(", but shifted: the source's value {} is the reference's value {}",
                            source_skip + 1, reference_skip + 1);
  }
  return sentence;
}

Pairing::Pairing(const Alignment& alignment, const Stretch& reference_side,
                 const Stretch& source_side)
    : tolerance_{alignment.conversion.tolerance},
      reference_span_{static_cast<Number>(reference_side.kind.range.max) + 1},
      source_span_{static_cast<Number>(source_side.kind.range.max) + 1} {
  const Conversion unchanged;
  const Conversion& of_reference = alignment.converts_source ? unchanged : alignment.conversion;
  const Conversion& of_source = alignment.converts_source ? alignment.conversion : unchanged;
  reference = of_reference.of(reference_side.values, reference_side.kind);
  source = of_source.of(source_side.values, source_side.kind);
  reference_is_real = reference_side.kind.are_reals || of_reference.gives_reals;
  source_is_real = source_side.kind.are_reals || of_source.gives_reals;
}

bool Pairing::agree(std::size_t reference_place, std::size_t source_place) const {
  const Number a = reference[reference_place];
  const Number b = source[source_place];
  if (a == b) return true;
  if (reference_is_real || source_is_real)
    return (std::isnan(a) && std::isnan(b)) || (tolerance_ > 0 && distance(a, b) <= tolerance_);
  return (a < 0 && a + reference_span_ == b) || (b < 0 && b + source_span_ == a);
}

std::size_t Pairing::run(std::size_t reference_place, std::size_t source_place) const {
  std::size_t count = 0;
  while (reference_place + count < reference.size() && source_place + count < source.size() &&
         agree(reference_place + count, source_place + count)) {
    ++count;
  }
  return count;
}

std::optional<Resemblance> find_resemblance(const Stretch& reference, const Stretch& source,
                                            bool converts) {
  const double bits = std::min(bits_of_each(reference), bits_of_each(source));
  if (bits < 0.01) return std::nullopt;
  std::vector<Alignment> candidates{{}};
  if (converts) {
    for (Conversion& conversion : likely_conversions(reference.kind, source.kind))
      candidates.push_back({std::move(conversion), false});
    for (Conversion& conversion : likely_conversions(source.kind, reference.kind))
      candidates.push_back({std::move(conversion), true});
  }
  const auto rank = [](const Resemblance& found) {
    return std::tuple{!found.is_whole, found.error, found.alignment.likeness().size()};
  };
  std::optional<Resemblance> best;
  for (const Alignment& candidate : candidates) {
    const Conversion& conversion = candidate.conversion;
    const double worth = conversion.tolerance > 0 ? std::min(bits, 8.0) : bits;
    const auto needed = static_cast<std::size_t>(std::ceil(kTellingBits / worth));
    for (std::size_t phase = 0; phase < conversion.takes; ++phase) {
      const auto found = slide(candidate, reference, source, phase, needed);
      if (found && (!best || rank(*found) < rank(*best))) best = found;
    }
    if (best && best->is_whole && best->error == 0) break;
  }
  return best;
}

Alignment likeliest_call(std::vector<Conversion> calls, const Stretch& reference,
                         const Stretch& source) {
  Alignment best;
  std::size_t longest = Pairing{best, reference, source}.run();
  for (Conversion& call : calls) {
    if (call.gives_reals != source.kind.are_reals) continue;
    if (call.gives_reals) call.tolerance += printing_error(source.values);
    call.likeness.reset();
    Alignment candidate{std::move(call)};
    const std::size_t agreed = Pairing{candidate, reference, source}.run();
    if (agreed > longest) best = std::move(candidate);
    longest = std::max(longest, agreed);
  }
  return best;
}

}  // namespace rngscope::matching
