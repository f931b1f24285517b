#include "rngscope/tests_stat/battery.hpp"

#include <algorithm>
#include <array>

#include "rngscope/core/numbers.hpp"
#include "rngscope/core/refuse.hpp"
#include "rngscope/core/text.hpp"
#include "rngscope/tests_stat/batteries/tables.hpp"
#include "rngscope/tests_stat/nist/nist.hpp"
#include "rngscope/tests_stat/runner/run_rows.hpp"
#include "rngscope/tests_stat/testu01/batteries/crush_batteries.hpp"

namespace rngscope {
namespace {

/// A state holds the values that the collision test keeps, and is read into memory whole.
constexpr std::uint64_t kMostSavedMemory = 2 * kGiB;

Report run_table(Source& source, RowTable table, const BatteryOptions& options) {
  table.name = name_of(options.battery);
  if (options.force_follow_ups) table.promotion = Promotion::forced;
  if (options.effort == Effort::full) table.settings += ", full effort";
  Report report = run_rows(source, std::move(table), options.run);
  report.effort = options.effort;
  return report;
}

template <std::uint64_t DefaultBytes>
Report run_standard(Source& source, const BatteryOptions& options) {
  return run_table(
      source,
      {"", standard_rows(options.effort), DefaultBytes, standard_value_rows(options.effort)},
      options);
}

Report run_deep(Source& source, const BatteryOptions& options) {
  const std::uint64_t memory = options.memory.value_or(kDefaultCollisionMemory);
  if (!options.run.state.path.empty() && memory > kMostSavedMemory) {
    refuse("a run with --memory above {} cannot be saved; lower it, or leave out --state",
           format_bytes(kMostSavedMemory));
  }
  return run_table(source,
                   {.rows = deep_rows(options.effort, memory),
                    .value_rows = deep_value_rows(options.effort),
                    .settings = ", memory " + format_bytes(memory)},
                   options);
}

struct BatteryEntry {
  Battery battery;
  std::string_view name;
  std::string_view summary;
  Report (*run)(Source&, const BatteryOptions&);
};

constexpr auto kBatteries = std::to_array<BatteryEntry>({
    {Battery::quick, "quick", "The standard tests on 256 MiB", run_standard<256 * kMiB>},
    {Battery::standard, "standard", "The default: at most 4 GiB", run_standard<4 * kGiB>},
    {Battery::deep, "deep", "More and larger tests, until a failure or a limit", run_deep},
    {Battery::smallcrush, "smallcrush", "TestU01's SmallCrush, with the same p-values",
     run_testu01},
    {Battery::crush, "crush", "TestU01's Crush: 34 billion words", run_testu01},
    {Battery::bigcrush, "bigcrush", "TestU01's BigCrush: 357 billion words", run_testu01},
    {Battery::nist, "nist", "NIST SP 800-22, with the reference program's p-values", run_nist},
});

const BatteryEntry& entry_of(Battery battery) {
  return *std::ranges::find(kBatteries, battery, &BatteryEntry::battery);
}

}  // namespace

Report run_battery(Source& source, const BatteryOptions& options) {
  return entry_of(options.battery).run(source, options);
}

Battery parse_battery(std::string_view name) {
  std::vector<std::string> names;
  for (const BatteryEntry& entry : kBatteries) {
    if (entry.name == to_lower(name)) return entry.battery;
    names.emplace_back(entry.name);
  }
  refuse_unknown("battery", name, names);
}

std::string_view name_of(Battery battery) { return entry_of(battery).name; }

bool has_own_size(Battery battery) { return is_of_testu01(battery) || battery == Battery::nist; }

Catalog battery_catalog() {
  Catalog catalog;
  for (const BatteryEntry& entry : kBatteries)
    catalog.push_back({std::string{entry.name}, std::string{entry.summary}});
  return catalog;
}

Catalog test_catalog() {
  const std::size_t standard = standard_rows().size();
  Catalog catalog;
  for (const TestRow& row : deep_rows()) {
    const char* where = catalog.size() < standard ? "" : "; deep only";
    catalog.push_back(
        {row.label.test, std::string{row.summary} + " (family " + row.label.family + where + ")"});
  }
  for (const ValueRow& row : standard_value_rows()) {
    catalog.push_back({row.label.test, std::string{row.summary} + " (family " + row.label.family +
                                           "; small ranges only)"});
  }
  return catalog;
}

}  // namespace rngscope
