#include "rngscope/tests_stat/driver/driver.hpp"

#include <oneapi/tbb/task_arena.h>

#include <cmath>

#include "rngscope/core/integers.hpp"
#include "rngscope/core/numbers.hpp"
#include "rngscope/core/refuse.hpp"
#include "rngscope/core/text.hpp"
#include "rngscope/core/version.hpp"
#include "rngscope/tests_stat/driver/threads.hpp"

namespace rngscope {
namespace {

std::string settings_of(const Plan& plan, const RunOptions& options, const Source* source) {
  std::uint64_t names = 0;
  for (const Check& check : plan.checks)
    names = hash_text(check.label.test + check.statistic, names);
  std::string text =
      fmt::format("{} ({}{}, alpha {}, {} statistics {:08x}", options.state.subject, plan.name,
                  plan.settings, options.alpha, plan.checks.size(), names >> 32);
  if (source != nullptr) {
    text += fmt::format(", values {}..{}", source->range().min, source->range().max);
    if (const auto seed = source->seed()) text += fmt::format(", seed {}", *seed);
  }
  return std::string{trim(text)} + ")";
}

std::string message_of(const std::exception_ptr& error) {
  try {
    std::rethrow_exception(error);
  } catch (const Error& cause) {
    return cause.what();
  }
}

}  // namespace

double Driver::SpareLooks::take(std::uint64_t place) {
  if (std::exchange(last_place, place) != place) ++taken;
  return taken <= 2 ? 1 : 2 / (static_cast<double>(taken) * static_cast<double>(taken - 1));
}

Report Driver::run(Suite& suite) {
  const std::vector<TestLabel> tests = suite.tests();
  plan_ = suite.plan({tests.empty() ? std::span<const std::string>{} : options_.only, tests});
  judge_.emplace(options_.alpha, plan_);
  if (const auto& cuts = options_.cuts; cuts && cuts->made.size() < cuts->repeated.size()) {
    intake_.cut_at = cuts->repeated[cuts->made.size()];
  }
  intake_.on_read = [this] {
    show_progress(std::llround(static_cast<double>(intake_.taken) * plan_.bytes_per_value));
  };
  if (!options_.state.path.empty()) resume(suite);

  Report report{.battery = plan_.name, .version = std::string{version()}, .alpha = options_.alpha};
  tbb::task_arena{usable_threads(options_.threads)}.execute([&] {
    step_until_end(suite);
    report.bytes = suite.bytes();
    if (intake_.error && report.bytes == 0) std::rethrow_exception(intake_.error);
    report.results = judge_->results();
    report.ended = ending(suite);
    suite.describe(report);
  });
  if (feed_) add_source(report, *feed_);
  report.notes.insert(report.notes.end(), notes_.begin(), notes_.end());
  if (report.results.empty() && !tests.empty() && !options_.only.empty()) {
    report.notes.push_back(
        fmt::format("No test named by --only applies to this {}; leave it out.", plan_.subject));
  }
  if (intake_.error) report.error = message_of(intake_.error);
  report.interrupted = report.ended == Ended::interrupt;
  report.resumed_at_bytes = resumed_at_bytes_;
  report.shortfall = shortfall(suite, report);
  report.verdict = verdict_of(report);
  if (feed_ && report.ended == Ended::complete && report.verdict == Verdict::pass) {
    add_unread(suite, report);
  }
  if (options_.cuts) {
    const bool by_clock = report.ended >= Ended::time && report.ended != Ended::error;
    options_.cuts->made.push_back(by_clock ? std::optional{intake_.taken} : std::nullopt);
  }
  report.seconds = seconds();
  return report;
}

void Driver::step_until_end(Suite& suite) {
  const bool has_input = plan_.bytes_per_value > 0;
  const bool is_open = plan_.extent == Extent::open;
  if (is_open) feed_->hold_short_reads(true);
  const auto next_save = [this] {
    return state_ ? Stop{}.after(options_.state.save_seconds) : Stop{};
  };
  std::uint64_t taken_by_whole_steps = intake_.taken;
  try {
    for (Stop save_due = next_save(); !(stopped_at_failure_ = stops_at_failure(suite));) {
      if (!has_input && !suite.complete() && intake_.poll()) break;
      const std::optional<Look> seen = suite.advance(save_due);
      if (!seen) break;
      if (!has_input) {
        ++intake_.taken;
        show_progress(suite.bytes());
      }
      taken_by_whole_steps = intake_.taken;
      if (!seen->empty()) judge_->look(*seen, suite.bytes());
      // Only an open suite is between two steps when its input ends. Others fall back on the state
      // after an earlier step, which is kept in memory as often as is cheap.
      const bool is_due = save_due.requested();
      if (is_open ? is_due
                  : !intake_.ended &&
                        (is_due || !seen->empty() || (state_ && state_->is_cheap_to_capture()))) {
        save(suite, is_due);
      }
      if (is_due) save_due = next_save();
      if (!seen->empty() && options_.on_checkpoint) {
        const std::size_t failed = judge_->count(Status::fail);
        options_.on_checkpoint(
            {suite.bytes(), seconds(),
             judge_->count(Status::pass) + judge_->count(Status::suspicious) + failed, failed});
      }
    }
  } catch (const StepAbandoned&) {
    intake_.poll();
    intake_.taken = taken_by_whole_steps;
  } catch (const Error&) {
    intake_.fail();
  }
  close(suite);
}

void Driver::close(Suite& suite) {
  // The state holds what the last look will read, so that a source which varies loses nothing.
  if (state_ && plan_.extent == Extent::open && !stopped_at_failure_ && !intake_.ended) {
    feed_->read_ahead(std::llround(
        static_cast<double>(plan_.bytes - suite.bytes()) / plan_.bytes_per_value - 0.499));
  }
  const bool is_planned = stopped_at_failure_ || (!intake_.ended && plan_.limit_is_checkpoint);
  SpareLooks& spare = intake_.ended > Ended::input ? stops_ : ends_;
  const double share =
      is_planned || !plan_.has_spare_looks ? 1 : spare.take(mix64(intake_.taken) + plan_.bytes);
  try {
    if (plan_.extent == Extent::open) save(suite, false);
    if (state_) state_->write();
  } catch (const Error&) {
    intake_.fail();
  }
  if (stopped_at_failure_) return;
  if (feed_) feed_->hold_short_reads(false);
  const Look last = suite.close();
  judge_->close(last, suite.bytes(), share);
}

bool Driver::stops_at_failure(const Suite& suite) const {
  return !options_.keep_going &&
         suite.bytes() >= plan_.stops_at_failure_from.value_or(kMaxUInt64) &&
         judge_->count(Status::fail) > 0;
}

void Driver::show_progress(std::uint64_t bytes) const {
  if (options_.on_progress) options_.on_progress(bytes, plan_.bytes);
}

void Driver::fields(Suite& suite, Archive& archive) {
  double spent = seconds();
  looks_each_before_ = plan_.looks_each;
  archive(spent, looks_each_before_, stops_, ends_, notes_, intake_.taken, suite);
  if (archive.loading()) {
    earlier_seconds_ = spent;
    if (options_.max_bytes && suite.bytes() > plan_.bytes) {
      refuse("it has read {}, which is more than this limit", format_bytes(suite.bytes()));
    }
  }
  archive(*judge_);
  if (feed_) archive(*feed_);
}

void Driver::save(Suite& suite, bool to_disk) {
  if (!state_) return;
  state_->capture([&](Archive& archive) { fields(suite, archive); });
  if (to_disk) state_->write();
}

void Driver::resume(Suite& suite) {
  if (!plan_.resumable) refuse("this kind of run cannot be saved; leave out --state");
  state_.emplace(options_.state.path, settings_of(plan_, options_, feed_ ? &*feed_ : nullptr));
  auto found = Feed::Found::same_place;
  const bool loaded = state_->load([&](Archive& archive) {
    fields(suite, archive);
    if (feed_) found = feed_->find_place();
  });
  if (!loaded) return;
  resumed_at_bytes_ = suite.bytes();
  const std::string place = format_bytes(suite.bytes());
  if (found == Feed::Found::other_data) {
    notes_.push_back(
        fmt::format("The source gave other values when the run was resumed at {}, so it went on "
                    "with fresh data.",
                    place));
  } else if (found == Feed::Found::stopped_first) {
    notes_.push_back(fmt::format(
        "The run was stopped while the source was being wound forward to {}, so nothing new was "
        "tested.",
        place));
    state_.reset();
  }
  if (looks_each_before_ != plan_.looks_each) {
    notes_.push_back(fmt::format(
        "The limit was changed at {}, and every checkpoint was judged again as in one run. The "
        "false-alarm rate is that of this verdict; only the deep battery's covers earlier ones "
        "too.",
        place));
  }
}

Ended Driver::ending(const Suite& suite) const {
  const bool stalled = options_.stop.take_stall();
  if (intake_.error) return Ended::error;
  if (options_.stop.interrupted()) return Ended::interrupt;
  if (stopped_at_failure_) return Ended::failure;
  if (suite.complete()) return Ended::complete;
  return stalled ? Ended::stalled : intake_.ended.value_or(Ended::input);
}

std::string Driver::shortfall(const Suite& suite, const Report& report) const {
  if (report.ended == Ended::error) return kShortfallOfAnError;
  if (report.ended == Ended::stalled) return "A pass needs a source that keeps giving data.";
  if (report.ended == Ended::failure) return {};
  const std::size_t skipped = judge_->count(Status::skipped);
  const bool is_cut =
      plan_.extent == Extent::fixed
          ? !suite.complete()
          : plan_.extent == Extent::budgeted && report.ended == Ended::time && skipped > 0;
  if (is_cut) {
    return skipped == 0 ? "A pass needs the whole of the planned run."
                        : fmt::format(
                              "A pass needs the whole of the planned run, and {} of its {} "
                              "statistics were not judged.",
                              skipped, report.results.size());
  }
  if (report.bytes < options_.min_bytes) {
    return fmt::format("A pass needs at least {}, and the run had {}.",
                       format_bytes(options_.min_bytes), format_bytes(report.bytes));
  }
  std::vector<std::string> lacking;
  for (const Check& check : plan_.checks) {
    if (!check.essential.empty() && std::ranges::count(lacking, check.essential) == 0 &&
        !judge_->has_judged(check.essential)) {
      lacking.emplace_back(check.essential);
    }
  }
  return lacking.empty() ? ""
                         : fmt::format("There was too little data for {}.", join(lacking, " or "));
}

void Driver::add_unread(const Suite& suite, Report& report) {
  const Remainder rest = feed_->remainder();
  const auto bytes = static_cast<std::uint64_t>(static_cast<double>(intake_.taken + rest.values) *
                                                plan_.bytes_per_value);
  // Less than a word is no input.
  if ((rest.values == 0 && intake_.ended != Ended::input) || bytes < report.bytes + 8) return;
  const std::string advice = suite.advice_for_all(bytes);
  report.caveats.push_back(
      fmt::format("Only the first {} of {}{} were tested, and the rest was left unread{}{}.",
                  format_bytes(report.bytes), rest.at_least ? "at least " : "", format_bytes(bytes),
                  advice.empty() ? "" : "; ", advice));
}

}  // namespace rngscope
