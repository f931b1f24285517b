#include "rngscope/tests_stat/match/match.hpp"

#include <algorithm>
#include <bit>

#include "rngscope/core/likeness_words.hpp"
#include "rngscope/core/refuse.hpp"
#include "rngscope/core/text.hpp"
#include "rngscope/generators/registry.hpp"
#include "rngscope/generators/seedings/seedings.hpp"
#include "rngscope/tests_stat/driver/driver.hpp"
#include "rngscope/tests_stat/match/comparison.hpp"
#include "rngscope/tests_stat/match/seeds.hpp"

namespace rngscope {
namespace matching {
namespace {

constexpr std::uint64_t kUsualCount = 1'000'000;
constexpr std::uint64_t kCountOfOtherSeeds = 10'000;

bool takes_seed(const SourceSpec& spec, const Opening& opening) {
  return spec.passes_seed() || (!spec.is_data() && spec.reopenable() &&
                                spec.open({.seed = opening.seed, .stop = opening.stop})->seed());
}

bool is_stored(const SourceSpec& spec) {
  return spec.kind() == SourceSpec::Kind::array ||
         (spec.kind() == SourceSpec::Kind::file && !spec.files().empty());
}

bool is_plugin(const SourceSpec& spec) { return spec.kind() == SourceSpec::Kind::plugin; }

/// Each step compares a block of values. The one check is looked at once, at the end.
class MatchSuite final : public Suite {
 public:
  MatchSuite(const SourceSpec& reference, const SourceSpec& source, const MatchOptions& options)
      : reference_{reference},
        source_{source},
        options_{options},
        generator_{generator_name(reference.text())},
        match_{.reference = reference.text()} {
    const bool reference_is_seeded = takes_seed(reference, options.opening);
    const bool source_is_seeded = takes_seed(source, options.opening);
    is_seeded_ = reference_is_seeded || source_is_seeded;
    const bool is_port = reference.passes_seed() || source.passes_seed() || is_plugin(reference) ||
                         is_plugin(source);
    Range accepted = Range::of_bits(options.seed_bits.value_or(64));
    // Node.js takes a 32-bit int, and reads 0 as no seed.
    if (generator_ == "v8-math-random") accepted = {1, std::min(accepted.max, low_mask(31))};
    seeds_ = is_port && reference_is_seeded && source_is_seeded
                 ? awkward_seeds(options.opening.seed, accepted)
                 : std::vector{options.opening.seed};
  }

  Plan plan(const Selection& /*none*/) override {
    return {.checks = {
                {.label = {"match", "match", "The source is not the generator that it should be."},
                 .statistic = "first difference",
                 .bound = true}}};
  }

  std::optional<Look> advance(const Stop& /*pause*/) override {
    if (done_ == seeds_.size()) return std::nullopt;
    bool goes_on = false;
    try {
      if (!comparison_) start();
      goes_on = comparison_->advance(limit());
    } catch (const Error& error) {
      if (!options_.run.stop.requested()) refuse_seed(error);
    }
    if (options_.run.stop.requested() && !(comparison_ && comparison_->difference()))
      throw StepAbandoned{};
    if (!goes_on) finish_seed();
    return Look{};
  }

  Look close() override {
    if (comparison_) match_.equal_values += comparison_->equal_values();
    comparison_.reset();
    if (!match_.differing_seeds.empty() && match_.seeds.size() > 1)
      match_.remarks.push_back(differing_seeds_text(match_.seeds, match_.differing_seeds));
    Statistic statistic{.value = static_cast<double>(match_.first_difference.value_or(0)),
                        .detail = summary_of(match_),
                        .one_sided = true};
    statistic.detail.pop_back();
    if (match_.first_difference) {
      statistic.tails = Tails{0, kLogImpossible};
    } else if (match_.equal_values > 0) {
      statistic.tails = Tails{};
    }
    return {{0, std::move(statistic)}};
  }

  [[nodiscard]] std::uint64_t bytes() const override {
    return 8 * (compared() + (comparison_ ? comparison_->equal_values() : 0));
  }
  [[nodiscard]] bool complete() const override { return done_ == seeds_.size() && !fell_short_; }

  void describe(Report& report) override {
    report.match = match_;
    report.values = compared();
    report.reading = reading_;
    if (is_seeded_) report.seed = options_.opening.seed;
    report.caveats = caveats_;
  }

 private:
  [[nodiscard]] std::uint64_t compared() const { return match_.equal_values + differences_; }

  [[nodiscard]] std::uint64_t limit() const {
    if (options_.count) return *options_.count;
    if (is_stored(reference_) || is_stored(source_)) return kMaxUInt64;
    return done_ == 0 ? kUsualCount : kCountOfOtherSeeds;
  }

  [[nodiscard]] Opening opening() const {
    Opening seeded = options_.opening;
    seeded.seed = seeds_[done_];
    return seeded;
  }

  void start() {
    // The side that states its width is opened first, so that raw data can be read in that width.
    if (reference_.is_data() && !source_.is_data()) {
      WrittenNumbers source = open_written_numbers(source_, opening());
      WrittenNumbers reference = open_written_numbers(reference_, opening(), source.range().bits());
      comparison_.emplace(std::move(reference), std::move(source));
    } else {
      WrittenNumbers reference = open_written_numbers(reference_, opening());
      const int bits = reference.are_reals() ? 32 : reference.range().bits();
      WrittenNumbers source = open_written_numbers(source_, opening(), bits);
      comparison_.emplace(std::move(reference), std::move(source));
    }
    if (is_seeded_) match_.seeds.push_back(seeds_[done_]);
    if (done_ == 0) choose_alignment();
    comparison_->align(alignment_);
  }

  void choose_alignment() {
    constexpr std::size_t kFirstValues = 256;
    reading_ = comparison_->source().reading();
    match_.reference_reading = comparison_->reference().reading();
    const Stretch reference = comparison_->reference_ahead(kFirstValues);
    const Stretch source = comparison_->source_ahead(kFirstValues);
    alignment_ = likeliest_call(runtime_calls(generator_, reference.kind.range), reference, source);
    if (const Conversion& call = alignment_.conversion; call.make) {
      match_.reference_reading = "the values of " + call.text;
      if (call.tolerance > 0) {
        caveats_.push_back(fmt::format(
            "As the source's digits carry no more, reals were compared to within {:.2g}.",
            static_cast<double>(call.tolerance)));
      }
      return;
    }
    const Pairing plain{alignment_, reference, source};
    if (plain.run() == plain.size()) return;
    resemblance_ =
        find_resemblance(comparison_->reference_ahead(), comparison_->source_ahead(), true);
    if (!resemblance_ || resemblance_->alignment.likeness().empty()) return resemblance_.reset();
    match_.likeness = resemblance_->alignment.likeness();
    const auto is_allowed = [&](Likeness kind) {
      return std::ranges::count(options_.allowed, kind) > 0;
    };
    if (!std::ranges::all_of(match_.likeness, is_allowed)) return;
    alignment_ = std::exchange(resemblance_, {})->alignment;
    caveats_.push_back(alignment_.text() + ", as was allowed.");
  }

  void finish_seed() {
    const std::uint64_t equal = comparison_->equal_values();
    match_.equal_values += equal;
    if (const auto& difference = comparison_->difference()) {
      ++differences_;
      if (is_seeded_) match_.differing_seeds.push_back(seeds_[done_]);
      if (!match_.first_difference) explain(*difference);
      // What is wrong with the first seed is wrong with all.
      if (done_ == 0) seeds_.resize(1);
    } else if (equal < options_.count.value_or(1)) {
      fell_short_ = true;
      caveats_.push_back(shortage_text(equal));
      seeds_.resize(done_ + 1);
    } else if (done_ == 0 && equal < limit() && is_stored(reference_) &&
               !comparison_->reference_ahead(1).values.empty()) {
      caveats_.emplace_back("The source ended there, and the reference has more values.");
    }
    comparison_.reset();
    ++done_;
  }

  [[nodiscard]] std::string shortage_text(std::uint64_t equal) {
    return fmt::format(
        "{} gave {}{}.",
        comparison_->source_ahead(1).values.empty() ? "The source" : "The reference",
        equal == 0 ? "no values"
                   : fmt::format("{} of the {} values that --count asks for", equal, limit()),
        seeds_.size() > 1 ? fmt::format(" with seed {}", seeds_[done_]) : "");
  }

  void explain(const Difference& difference) {
    match_.first_difference = difference.place;
    match_.reference_value = difference.reference_value;
    match_.source_value = difference.source_value;
    std::string remark;
    if (resemblance_) {
      remark = resemblance_text();
    } else if (comparison_->equal_values() > 0 && !alignment_.conversion.make) {
      remark = slip_text(difference.place);
    } else if (done_ == 0) {
      remark = other_seeding_text();
    }
    if (remark.empty()) remark = comparison_->extent_of_differences();
    if (!remark.empty()) match_.remarks.push_back(std::move(remark));
  }

  [[nodiscard]] std::string resemblance_text() const {
    const Alignment& alignment = resemblance_->alignment;
    if (!resemblance_->is_whole)
      return fmt::format("{}; that holds for {} values only.", alignment.text(),
                         resemblance_->agreed);
    std::string flags;
    for (const Likeness kind : match_.likeness) flags += fmt::format(" --allow {}", word_of(kind));
    return fmt::format("{}. If that is by design, add{}.", alignment.text(), flags);
  }

  /// Values that were left out or put in.
  [[nodiscard]] std::string slip_text(std::uint64_t place) {
    const auto slip =
        find_resemblance(comparison_->reference_ahead(), comparison_->source_ahead(), false);
    const std::size_t count =
        slip ? slip->alignment.reference_skip + slip->alignment.source_skip : 0;
    if (count == 0) return {};
    match_.likeness = {Likeness::shifted};
    return fmt::format(
        "At value {} the source {} {} value{}, and then goes on as the reference does.", place,
        slip->alignment.source_skip == 0 ? "leaves out" : "puts in", count, count == 1 ? "" : "s");
  }

  /// A built-in generator hashes its seed unless it is told otherwise, which no port does.
  [[nodiscard]] std::string other_seeding_text() {
    const seedings::Offer* const offer = seedings::offer_for(generator_);
    if (offer == nullptr || Spec{reference_.text()}.has("state")) return {};
    std::vector<std::string> specs{generator_ + ":seeding=reference"};
    if (offer->numpy != nullptr) specs.push_back(generator_ + ":seeding=numpy");
    if (generator_ == "mt19937") specs.emplace_back("python-random:seeding=reference");
    const bool is_hashed = !Spec{reference_.text()}.has("seeding");
    const bool is_bare = reference_.argument().empty() ||
                         split(reference_.argument(), ',').size() == (is_hashed ? 0U : 1U);
    for (std::size_t i = 0; is_bare && i < specs.size(); ++i) {
      WrittenNumbers other = open_written_numbers(specs[i], opening());
      const auto values = other.peek(Comparison::kSearched);
      if (find_resemblance({values, kind_of(other, values)}, comparison_->source_ahead(), true))
        return fmt::format("The source is seeded as {} is; give that as the reference.",
                           shell_quote(specs[i]));
    }
    return is_hashed ? fmt::format(
                           "The reference hashes its seed. For the seeding of its own code "
                           "({}), add seeding=reference to it.",
                           offer->origin)
                     : "";
  }

  [[noreturn]] void refuse_seed(const Error& error) const {
    if (done_ == 0) throw error;
    const int bits = static_cast<int>(std::bit_width(seeds_[done_])) - 1;
    refuse("with seed {}: {}{}", seeds_[done_], error.what(),
           bits >= 16
               ? fmt::format(". If seeds have only {0} bits by design, add --seed-bits {0}", bits)
               : "");
  }

  const SourceSpec& reference_;
  const SourceSpec& source_;
  const MatchOptions& options_;
  std::string generator_;  ///< The reference's name, if it is built in.
  bool is_seeded_ = false;
  std::vector<std::uint64_t> seeds_;
  std::size_t done_ = 0;
  std::optional<Comparison> comparison_;
  Alignment alignment_;
  std::optional<Resemblance> resemblance_;  ///< One that was not allowed.
  Match match_;
  std::uint64_t differences_ = 0;
  bool fell_short_ = false;
  std::string reading_;
  std::vector<std::string> caveats_;
};

}  // namespace
}  // namespace matching

Report match_sources(const SourceSpec& reference, const SourceSpec& source,
                     const MatchOptions& options) {
  if (reference.kind() == SourceSpec::Kind::standard_input && source.kind() == reference.kind())
    refuse("standard input can be one side only; give the other as file:PATH or exec:COMMAND");
  matching::MatchSuite suite{reference, source, options};
  RunOptions run = options.run;
  run.only.clear();
  return Driver{run}.run(suite);
}

}  // namespace rngscope
