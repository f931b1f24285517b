#include <gmock/gmock.h>

#include <cmath>
#include <fstream>
#include <random>

#include "rngscope/core/integers.hpp"
#include "rngscope/core/numbers.hpp"
#include "rngscope/reports/gate/baseline.hpp"
#include "rngscope/reports/saved.hpp"
#include "rngscope/workflows/campaign/journal.hpp"
#include "rngscope/workflows/campaign/tally.hpp"
#include "rngscope/workflows/gate/config.hpp"
#include "rngscope/workflows/gate/fingerprint.hpp"
#include "rngscope/workflows/gate/gate.hpp"
#include "rngscope/workflows/option_table.hpp"
#include "support/paths.hpp"
#include "support/refusal.hpp"

namespace rngscope {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Optional;
using Names = std::vector<std::string>;

GateConfig parse(std::string_view text) { return parse_gate_config(text, "g.toml"); }

TEST(GateConfigFile, SourcesInheritTheDefaultsWhereverTheyStand) {
  const GateConfig config = parse(
      "max_bytes = '1MiB'\nseed = 7\n[[source]]\nspec = 'a'\n"
      "[[source]]\nspec = 'b'\nname = 'B'\nseed = '2^64-1'\naccept = 'linearity'\nbits = 31\n");
  EXPECT_EQ(config.baseline, "g.baseline.json");
  EXPECT_EQ(config.alpha_each(), 5e-7);
  EXPECT_EQ(config.sources[0].options.seed, 7);
  EXPECT_EQ(config.sources[0].accepted, std::nullopt);
  EXPECT_EQ(config.sources[1].options.seed, kMaxUInt64);
  EXPECT_EQ(config.sources[1].options.range, Range::of_bits(31));
  EXPECT_EQ(config.sources[1].options.run.max_bytes, kMiB);
  EXPECT_EQ(config.sources[1].accepted, Names{"linearity"});
}

TEST(GateConfigFile, MistakesAreRefusedWithTheirLine) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"[[source]]\nspec = 'a'\n\nacept = []",
       "g.toml, line 4: unknown key 'acept'; did you mean 'accept'?"},
      {"\n[[sources]]\nspec = 'a'", "line 2: unknown key 'sources'; did you mean 'source'?"},
      {"[source]\nspec = 'a'", "line 1: write each source under a line [[source]]"},
      {"[[source]]\nname = 'a'", "line 1: this table needs a spec"},
      {"[[source]]\nspec = mt19937", "line 2"},
      {"[[source]]\nspec = 'a'\nsame_stream = 'no'", "line 3: expected true or false"},
      {"[[source]]\nspec = 'a'\nmax_bytes = 'lots'", "line 3: max_bytes"},
      {"[[source]]\nspec = 'a'\n[[source]]\nspec = 'a'", "line 3: 'a' appears twice"},
      {"version = 2\nnovelty = 1", "use a newer rngscope"},
      {"alpha = 1", "line 1: alpha"},
      {"", "nothing to check"},
      {"[[campaign]]\nspec = 'a'\nseeds = '0..2^64-1'",
       "line 3: a campaign has at most 100000 jobs"},
      {"[[campaign]]\nspec = 'a'\nseeds = [1, '1..2']", "'1' is in the list twice"},
      {"[[campaign]]\nspec = 'a'\nseeds = '1-9'", "line 3: seeds: '1-9'"},
      {"baseline = './g.toml'", "line 1: the baseline would overwrite this file"},
      {"[[campaign]]\nspec = 'a'\nsweep.k = [1]", "the spec has no '{k}'"}};
  for (const auto& mistake : cases) EXPECT_REFUSED(parse(mistake.first), mistake.second);
}

TEST(GateConfigFile, TakesEveryOptionOfABattery) {
  const GateConfig config = parse(
      "battery = 'nist'\nsequences = 20\nonly = 'Runs'\n[[source]]\nspec = 'a'\nsequence_bits = "
      "'2^12'\nmin_bytes = '1KiB'\n"
      "[[campaign]]\nspec = 'b'\nbattery = 'smallcrush'\nhalf = 'low'\nreverse_bits = true\nonly = "
      "['Gap']");
  EXPECT_EQ(command_line({}, config.sources[0].options, place::kTest),
            "rngscope --battery nist --sequences 20 --sequence-bits 4096 --seed 1 --min-bytes 1024 "
            "--only Runs");
  EXPECT_EQ(command_line({}, config.campaigns[0].shared.options, place::kTest),
            "rngscope --battery smallcrush --half low --reverse-bits --seed 1 --only Gap");
  EXPECT_REFUSED(parse("[[source]]\nspec = 'a'\nsequence_bits = 200"),
                 "sequence_bits belongs to another battery; add battery = \"nist\"");
}

TEST(GateConfigFile, ASweepGivesEveryCombination) {
  const auto config =
      parse("[[campaign]]\nspec = 'g:{a},{b}'\nseeds = '4..5'\nsweep = {a = ['2^8', 3], b = 9}");
  Names jobs;
  for (const CampaignJob& job : config.campaigns[0].jobs)
    jobs.push_back(job.spec + '#' + std::to_string(job.seed));
  EXPECT_THAT(jobs, ElementsAre("g:2^8,9#4", "g:2^8,9#5", "g:3,9#4", "g:3,9#5"));
}

TEST(Gate, RefusesACampaignsUnknownTestBeforeAnyJob) {
  const GateConfig config = parse("\n[[campaign]]\nspec = 'pcg32'\nonly = 'gapp'");
  EXPECT_REFUSED(run_gate(config, {}), "g.toml, line 2: unknown test 'gapp'");
}

TEST(Gate, ADeclaredRangeIsPartOfTheBaselinesSettings) {
  const test::TempDir folder;
  const std::string data = folder.path() / "rolls.txt";
  std::mt19937_64 engine{1};
  std::string rolls;
  for (int i = 0; i < 50'000; ++i) rolls += std::to_string(engine() % 256) + '\n';
  std::ofstream{data} << rolls;
  const std::string text = "baseline = '" + data +
                           ".json'\nonly = 'frequency'\n[[source]]\nspec = 'file:" + data + "'\n";
  ASSERT_EQ(verdict_of(run_gate(parse(text + "bits = 8"), {.update = true})), Verdict::pass);
  EXPECT_EQ(verdict_of(run_gate(parse(text + "range = '0..255'"), {})), Verdict::pass);
  EXPECT_EQ(run_gate(parse(text + "bits = 9"), {}).entries.at(0).remarks.at(0).kind,
            RemarkKind::stale_baseline);
}

TEST(Gate, SaysWhenThereIsNoBaselineToUpdate) {
  const GateConfig config = parse(
      "baseline = false\nmax_bytes = '64KiB'\nonly = 'frequency'\n[[source]]\nspec = 'sfc64'");
  EXPECT_THAT(run_gate(config, {.update = true}).notes,
              ElementsAre(HasSubstr("keeps no baseline")));
}

Report failing_at(const std::string& test, std::uint64_t bytes) {
  return {.results = {{.test = test,
                       .family = "linearity",
                       .verdict = Status::fail,
                       .first_failure_bytes = bytes}}};
}

TEST(GateJudgement, FailuresAreNewEarlierOrAccepted) {
  SourceBaseline baseline;
  record_outcome(failing_at("rank", 16 * kMiB), baseline);
  const auto kind = [&](const Report& report, const std::optional<Names>& accepted = {}) {
    return judge_failures(report, accepted, baseline).at(0).kind;
  };
  EXPECT_EQ(kind(failing_at("rank", 8 * kMiB)), RemarkKind::accepted);
  EXPECT_EQ(kind(failing_at("rank", 4 * kMiB)), RemarkKind::earlier_failure);
  EXPECT_EQ(kind(failing_at("rank", 4 * kMiB), Names{"linearity"}), RemarkKind::earlier_failure);
  EXPECT_EQ(kind(failing_at("complexity", kGiB)), RemarkKind::new_failure);
  EXPECT_EQ(kind(failing_at("complexity", kGiB), Names{"linearity"}), RemarkKind::accepted);
  EXPECT_EQ(kind(failing_at("rank", 16 * kMiB), Names{}), RemarkKind::new_failure);

  baseline = {.reproducible = false};
  record_outcome(failing_at("rank", 16 * kMiB), baseline);
  EXPECT_EQ(kind(failing_at("complexity", 4 * kMiB)), RemarkKind::accepted);
  EXPECT_EQ(kind(failing_at("complexity", 2 * kMiB)), RemarkKind::earlier_failure);
}

TEST(GateJudgement, MeritsMayOnlyImprove) {
  const std::vector<Merit> before{{"spectral", 0.7}, {"defect", 6, Better::lower}};
  EXPECT_TRUE(judge_merits({{"spectral", 0.7 - 1e-12}, {"defect", 6}}, before).empty());
  const auto remarks = judge_merits({{"spectral", 0.8}, {"defect", 7}}, before);
  EXPECT_EQ(remarks.at(0).kind, RemarkKind::note);
  EXPECT_EQ(remarks.at(1).kind, RemarkKind::worse_merit);
}

/// Counts up to `length`, with one value changed.
class CountingSource final : public Source {
 public:
  CountingSource(std::uint64_t length, std::uint64_t changed)
      : length_{length}, changed_{changed} {}
  [[nodiscard]] Range range() const override { return Range::of_bits(32); }
  std::size_t fill(std::span<std::uint64_t> values) override {
    values = values.first(std::min<std::uint64_t>(values.size(), length_ - count_));
    for (std::uint64_t& value : values) value = ++count_ == changed_ ? 0 : count_;
    return values.size();
  }

 private:
  std::uint64_t length_;
  std::uint64_t changed_;
  std::uint64_t count_ = 0;
};

template <class Word = std::uint64_t>
StreamFingerprint fingerprint_of(std::uint64_t length, std::uint64_t changed, std::size_t block) {
  CountingSource counter{length, changed};
  FingerprintedSource source{counter};
  std::vector<Word> values(block);
  for (std::size_t got = block; got == block;) {
    if constexpr (sizeof(Word) == 4) {
      got = source.fill32(values);
    } else {
      got = source.fill(values);
    }
  }
  return source.fingerprint();
}

TEST(Fingerprint, PlacesTheFirstDifferenceWhateverTheBlockSize) {
  const StreamFingerprint before = fingerprint_of(5000, 0, 7);
  EXPECT_EQ(first_difference(fingerprint_of<std::uint32_t>(5000, 0, 1024), before), std::nullopt);
  const auto difference = [&](std::uint64_t length, std::uint64_t changed) {
    return first_difference(fingerprint_of(length, changed, 100), before);
  };
  EXPECT_THAT(difference(5000, 3), Optional(HasSubstr("output 3: it is 0, and was 3")));
  EXPECT_THAT(difference(5000, 17), Optional(HasSubstr("outputs 17 to 32")));
  EXPECT_THAT(difference(5000, 1024), Optional(HasSubstr("outputs 513 to 1024")));
  EXPECT_THAT(difference(5000, 5000), Optional(HasSubstr("outputs 4097 to 5000")));
  EXPECT_THAT(difference(4999, 0), Optional(HasSubstr("now ends after 4999")));
  EXPECT_THAT(difference(5001, 0), Optional(HasSubstr("now has more")));
}

/// Jobs whose one p-value is u^power, for uniform u.
std::vector<JobRecord> records_of(const Campaign& campaign, double power, std::mt19937_64& engine) {
  std::vector<JobRecord> records(campaign.jobs.size());
  for (std::size_t i = 0; i < records.size(); ++i) {
    const double u = (static_cast<double>(engine() >> 11) + 0.5) * 0x1p-53;
    records[i] = {.index = i,
                  .end = JobEnd::pass,
                  .digest = engine(),
                  .results = {{"t", "", "", power * std::log10(u), false}}};
  }
  return records;
}

GateEntry tally_of(const Campaign& campaign, const std::vector<JobRecord>& records,
                   double alpha = 1e-6) {
  CampaignTally tally{campaign};
  for (const JobRecord& record : records) tally.add(record);
  return tally.entry({.alpha = alpha});
}

TEST(SecondLevel, FindsAWeakSharedFlawAndCopiesInAnyOrder) {
  const Campaign campaign = parse("[[campaign]]\nspec = 'g'\nseeds = '1..500'").campaigns[0];
  std::mt19937_64 engine{1};
  EXPECT_EQ(verdict_of(tally_of(campaign, records_of(campaign, 1.6, engine))), Verdict::fail);

  std::vector<JobRecord> records = records_of(campaign, 1, engine);
  const GateEntry in_order = tally_of(campaign, records);
  EXPECT_EQ(verdict_of(in_order), Verdict::pass);
  records[9].digest = records[2].digest;
  const GateEntry copied = tally_of(campaign, records);
  EXPECT_THAT(copied.remarks.at(0).evidence.at(0), HasSubstr("g, seed 10 repeats g, seed 3"));
  std::ranges::shuffle(records, engine);
  EXPECT_EQ(gate_to_json({{tally_of(campaign, records)}}), gate_to_json({{copied}}));
}

TEST(SecondLevel, IsUniformAtTheEdgeOfItsAllowanceAndConservativeWithin) {
  const Campaign campaign = parse("[[campaign]]\nspec = 'g'\nseeds = '1..20'").campaigns[0];
  std::mt19937_64 engine{2};
  const auto share_below = [&](double power, double level) {
    int below = 0;
    for (int run = 0; run < 2000; ++run) {
      below +=
          tally_of(campaign, records_of(campaign, power, engine)).report.results.at(1).p < level
              ? 1
              : 0;
    }
    return below / 2000.0;
  };
  EXPECT_NEAR(share_below(1.1, 0.5), 0.5, 0.045);
  EXPECT_NEAR(share_below(1.1, 0.05), 0.05, 0.02);
  EXPECT_LT(share_below(1, 0.05), 0.05);
}

TEST(CampaignJournal, SurvivesATornLineAndAdmitsOneRun) {
  const test::TempDir folder;
  const auto path = folder.path() / "journal" / "a.jsonl";
  const auto saved = [&] {
    std::vector<std::uint64_t> indices;
    const Journal journal{path, [&](const JobRecord& record) { indices.push_back(record.index); }};
    return indices;
  };
  const auto ignore = [](const JobRecord&) {};
  Journal{path, ignore}.append({.index = 4, .end = JobEnd::pass});
  std::ofstream{path, std::ios::app} << encode_job_record({.index = 5}).substr(0, 20);
  {
    Journal journal{path, ignore};
    journal.append({.index = 6, .end = JobEnd::hung});
    EXPECT_REFUSED(saved(), "another run");
  }
  EXPECT_THAT(saved(), ElementsAre(4, 6));
  retire_journal(path);
  EXPECT_THAT(saved(), ElementsAre(4));
  retire_journal(path);
  EXPECT_FALSE(exists(path.parent_path()));
}

}  // namespace
}  // namespace rngscope
