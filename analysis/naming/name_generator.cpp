#include "rngscope/analysis/naming/name_generator.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>
#include <set>

#include "rngscope/analysis/naming/suspects.hpp"
#include "rngscope/core/error.hpp"
#include "rngscope/core/text.hpp"
#include "rngscope/generators/registry.hpp"

namespace rngscope {
namespace naming {
namespace {

constexpr int kProvingBits = 96;
/// Bounds the candidates of all suspects and views.
constexpr int kCandidateBits = 16;

struct Proof {
  const View* view = nullptr;
  Candidate candidate;
  std::size_t agreed = 0;  ///< Words, from the first on.
  int fresh_bits = 0;
};

std::string spec_of(const Candidate& candidate) {
  return fmt::format("{}:{}{}state={}", candidate.name, candidate.parameters,
                     candidate.parameters.empty() ? "" : ",", fmt::join(candidate.state, "/"));
}

/// Runs the built-in generator itself, so that the spec in the report is what was proved.
Proof try_out(const View& view, Candidate candidate) {
  constexpr std::size_t kBlock = 64;
  Proof proof{&view, std::move(candidate)};
  std::unique_ptr<Generator> generator;
  try {
    generator = make_generator(spec_of(proof.candidate), 0);
  } catch (const Error&) {
    return proof;  // The state is one that the generator forbids.
  }
  const int bits =
      proof.candidate.word_bits != 0 ? proof.candidate.word_bits : generator->range().bits();
  std::array<std::uint64_t, kBlock> block{};
  for (const auto& [value, mask] : view.words) {
    if (proof.agreed % kBlock == 0) generator->fill(block);
    if ((block[proof.agreed % kBlock] << (64 - bits) & mask) != value) break;
    if (proof.agreed++ >= proof.candidate.words_used) proof.fresh_bits += std::popcount(mask);
  }
  return proof;
}

std::string form_text(const Proof& proof) {
  const View& view = *proof.view;
  if (view.pair != nullptr) return fmt::format(" Each value is made of {}.", view.pair->text);
  if (view.words_per_value < 1) return " Its words have 64 bits, and were read in halves.";
  const int bits = make_generator(spec_of(proof.candidate), 0)->range().bits();
  if (!view.is_exact) return " The values are its words, scaled and rounded.";
  return proof.candidate.word_bits == 0 && view.bits < bits
             ? fmt::format(" The values are the top {} of its {} bits.", view.bits, bits)
             : "";
}

Structure structure_of(const Proof& proof) {
  const auto& [view, candidate, agreed, fresh_bits] = proof;
  const Reputation& reputation = reputation_of(candidate.name);
  const auto used = static_cast<std::uint64_t>(
      std::ceil(static_cast<double>(candidate.words_used) / view->words_per_value));
  const auto right =
      static_cast<std::uint64_t>(static_cast<double>(agreed) / view->words_per_value);
  return {
      .kind = StructureKind::generator,
      .description = fmt::format(
          "The generator is {}{}: {}.{} A state found from the first {} values predicts the next "
          "{} {}{}. {} Anyone who sees as much output can predict the rest.",
          candidate.name, candidate.parameters.empty() ? "" : " (" + candidate.parameters + ")",
          reputation.title, form_text(proof), used, right - used,
          view->is_exact ? "exactly" : "in every bit that rounding left",
          agreed < view->words.size() ? fmt::format(", but not value {}", right + 1) : "",
          reputation.faults),
      .defect = reputation.is_defect && !candidate.parameters.starts_with("output=sum"),
      .log10_p = (kCandidateBits - fresh_bits) * std::log10(2.0),
      .name = candidate.name,
      .parameters = candidate.parameters,
      .state = fmt::format("{}", fmt::join(candidate.state, "/")),
      .spec = spec_of(candidate),
      .predicted = right - used};
}

std::string shortage_text(const std::map<std::string_view, std::size_t>& needs,
                          std::size_t values) {
  constexpr std::size_t kListed = 4;
  std::vector<std::string> names;
  std::size_t most = 0;
  for (const Suspect& suspect : suspects()) {
    if (!needs.contains(suspect.name) || std::ranges::count(names, suspect.name) > 0) continue;
    names.emplace_back(suspect.name);
    most = std::max(most, needs.at(suspect.name));
  }
  const std::size_t listed = std::min(names.size(), kListed);
  return fmt::format(
      "The input is too short to tell whether it comes from {}{}: that takes {} values, and there "
      "are {}.",
      join(std::span{names}.first(listed), ", "),
      names.size() > listed ? fmt::format(" or {} other known generators", names.size() - listed)
                            : "",
      most, values);
}

}  // namespace
}  // namespace naming

Naming name_generator(const Outputs& outputs) {
  constexpr std::size_t kFewestDistinct = 6;
  const auto& values = outputs.values;
  // A source that is stuck obeys any recurrence.
  if (values.empty() ||
      std::set(values.begin(), values.end()).size() < std::min(kFewestDistinct, values.size()))
    return {};
  const std::vector<naming::View> views = naming::views_of(outputs);
  std::map<std::string_view, std::size_t> needs;
  naming::Proof best;
  for (const naming::Suspect& suspect : naming::suspects()) {
    for (const naming::View& view : views) {
      if (view.bits < suspect.fewest_bits || view.bits > suspect.most_bits) continue;
      if (view.words.size() < suspect.words_needed) {
        std::size_t& need = needs[suspect.name];
        need = std::max(need, static_cast<std::size_t>(static_cast<double>(suspect.words_needed) /
                                                       view.words_per_value));
        continue;
      }
      for (naming::Candidate& candidate : suspect.recover(suspect.name, view)) {
        naming::Proof proof = naming::try_out(view, std::move(candidate));
        if (proof.fresh_bits < naming::kProvingBits) continue;
        if (proof.agreed == view.words.size()) return {naming::structure_of(proof)};
        if (proof.fresh_bits > best.fresh_bits) best = std::move(proof);
      }
    }
  }
  if (best.view != nullptr) return {naming::structure_of(best)};
  if (needs.empty()) return {};
  return {.shortage = naming::shortage_text(needs, values.size())};
}

}  // namespace rngscope
