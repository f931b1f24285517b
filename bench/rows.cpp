// A million shuffles of 52 cards, and a million UUIDs: the CPU time to judge the file, as a ratio
// to the time to parse it. Medians of five passes. The peak memory is that of the whole process.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <functional>
#include <vector>

#include "cpu_time.hpp"
#include "rngscope/generators/inputs/tables/rows.hpp"
#include "rngscope/generators/inputs/tables/word_list.hpp"
#include "rngscope/tests_stat/fit/rows/token_format.hpp"
#include "rngscope/workflows/jobs.hpp"
#include "scratch_file.hpp"

namespace rngscope::bench {
namespace {

constexpr std::size_t kCards = 52;

void parse_shuffles(const SourceSpec& file) {
  const Rows rows = open_rows(file, {}, {.width = kCards, .are_integers = true, .items = kCards});
  std::vector<double> block(128 * kCards);
  while (rows.cells->fill(block) == block.size()) {
  }
}

/// From text to the digits that each UUID holds.
void parse_uuids(const SourceSpec& file) {
  const RowLaw law = UuidLaw{4};
  WordList list{file, {}, rows::TokenFormat::request_for(law)};
  const rows::TokenFormat format{law, list.sample(), list.name()};
  std::vector<std::uint64_t> digits(format.words_per_token());
  while (const auto word = list.next()) format.encode(*word, digits);
}

void time_law(const std::string& law, std::uint64_t count, void (&parse)(const SourceSpec&)) {
  const ScratchFile scratch{"pcg64", "text", 0};
  {
    std::ofstream out{scratch.path};
    write_rows(
        *read_row_law(law), *open_source({"pcg64"}),
        {.count = count, .sink = [&](std::string_view text) { return (out << text).good(); }});
  }
  const SourceSpec file{"file:" + scratch.path};
  const auto judge = [&] {
    const Report report = jobs::fit(file, {.run = {.threads = 1}, .law = law});
    if (report.verdict != Verdict::pass || report.fit->count != count)
      throw std::runtime_error{"the sound sample of " + law + " did not pass whole"};
  };
  std::array<double, 5> parsing{};
  std::array<double, 5> judging{};
  for (std::size_t pass = 0; pass < parsing.size(); ++pass) {
    parsing[pass] = cpu_seconds_of([&] { parse(file); });
    judging[pass] = cpu_seconds_of(judge);
  }
  std::ranges::sort(parsing);
  std::ranges::sort(judging);
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  fmt::print("{:<18}{:>9} rows  parse {:.3f} s  parse and judge {:.3f} s  ratio {:.2f}  {} MiB\n",
             law, count, parsing[2], judging[2], judging[2] / parsing[2], usage.ru_maxrss / 1024);
}

void time_both_laws() {
  // The larger counts show where memory stops growing.
  for (const std::uint64_t count : {1'000'000, 4'000'000})
    time_law("permutation:n=52", count, parse_shuffles);
  for (const std::uint64_t count : {1'000'000, 8'000'000}) time_law("uuid", count, parse_uuids);
}

}  // namespace
}  // namespace rngscope::bench

int main() try { rngscope::bench::time_both_laws(); } catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
