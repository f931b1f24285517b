#include "rngscope/tests_stat/applications/validate.hpp"

#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>
#include <bit>

#include "rngscope/tests_stat/applications/comparison.hpp"
#include "rngscope/tests_stat/applications/experiment.hpp"
#include "rngscope/tests_stat/applications/models/models.hpp"
#include "rngscope/tests_stat/applications/selection.hpp"
#include "rngscope/tests_stat/finish_report.hpp"

namespace rngscope {
namespace {

constexpr std::uint64_t kDefaultUniforms = std::uint64_t{1} << 30;
constexpr std::uint64_t kFewestDefaultUniforms = std::uint64_t{1} << 22;
constexpr std::uint64_t kFirstLook = std::uint64_t{1} << 23;
/// The input is dealt out to all lanes in rounds of this many uniforms.
constexpr std::uint64_t kRound = std::uint64_t{1} << 21;
/// A run has at least this many lanes, whatever the threads, so that they do not change the result.
constexpr std::uint64_t kLanes = 8;

/// A round of input: each lane's block, one after another.
struct Round {
  std::vector<double> uniforms;
  std::vector<std::size_t> ends;

  [[nodiscard]] std::size_t size() const { return ends.empty() ? 0 : ends.back(); }
  [[nodiscard]] std::span<const double> block(std::size_t lane) const {
    return std::span{uniforms}.first(ends[lane]).subspan(lane == 0 ? 0 : ends[lane - 1]);
  }
};

std::uint64_t total_weight(std::span<const PlannedModel> plans) {
  std::uint64_t total = 0;
  for (const PlannedModel& plan : plans) total += plan.weight;
  return total;
}

/// The uniforms for the models without `n`: at least four times their share of the default run.
std::uint64_t default_budget(std::span<const PlannedModel> plans) {
  std::uint64_t whole = 0;
  for (const ModelFamily& family : models::all_families()) {
    for (const StandardRun& run : family.standard) whole += run.weight;
  }
  return std::clamp(std::bit_ceil(4 * kDefaultUniforms * total_weight(plans) / whole),
                    kFewestDefaultUniforms, kDefaultUniforms);
}

class ValidationRun {
 public:
  ValidationRun(Source& source, std::span<const PlannedModel> plans, const RunOptions& options)
      : options_{options}, reader_{source} {
    // Bytes are counted as a file holds them, so that --max-bytes can be its size.
    const auto bits = static_cast<unsigned>(source.range().bits());
    const std::uint64_t word_bits = bits < 8 ? bits : std::bit_ceil(bits);
    uniform_bits_ = word_bits * (reader_.bits_per_uniform() / bits);
    budget_ = options.max_bytes ? uniforms_in(*options.max_bytes) : default_budget(plans);
    const bool open_ended = !options.max_bytes && std::ranges::any_of(plans, [](const auto& plan) {
      return plan.replications.has_value();
    });
    limit_ = open_ended ? uniforms_in(kMaxUInt64) : budget_;

    const std::uint64_t total = total_weight(plans);
    experiments_.reserve(plans.size());
    for (const PlannedModel& plan : plans) {
      const std::uint64_t count = (kLanes * plan.weight + total - 1) / total;
      const std::uint64_t share = kRound * plan.weight / total / count;
      for (SimulationLane& lane : experiments_.emplace_back(plan, count).lanes()) {
        seats_.push_back({&lane, share, !plan.replications});
      }
    }
    // Whole rounds let each look fall exactly on a doubling.
    std::uint64_t dealt = 0;
    for (const Seat& seat : seats_) dealt += seat.share;
    seats_.back().share += kRound - dealt;
  }

  void run(Report& report) {
    std::size_t statistics = 0;
    for (const Experiment& experiment : experiments_) statistics += experiment.statistic_count();
    const std::size_t looks = 1 + std::bit_width((std::max(limit_, kFirstLook) - 1) / kFirstLook);
    const Judge judge{options_.alpha, static_cast<double>(statistics * looks)};

    Round current;
    Round next{.ends = std::vector<std::size_t>(seats_.size())};
    plan(current, next);
    fill(current);
    std::uint64_t done = 0;
    std::uint64_t looked_at = kMaxUInt64;
    for (std::uint64_t next_look = kFirstLook; current.size() > 0; std::swap(current, next)) {
      play(current, next);
      done += current.size();
      if (options_.on_progress) {
        options_.on_progress(bytes_in(done), limit_ == budget_ ? bytes_in(limit_) : 0);
      }
      if (done < next_look) continue;
      next_look = std::bit_ceil(done + 1);
      looked_at = done;
      if (look(judge, done) && !options_.keep_going) break;
    }
    if (looked_at != done) look(judge, done);
    report.bytes = bytes_in(done);
    for (const Experiment& experiment : experiments_) experiment.write(report);
  }

 private:
  struct Seat {
    SimulationLane* lane;
    std::size_t share;  ///< Of a round.
    bool on_budget;     ///< It has no `n`, and stops when the budget is spent.
  };

  [[nodiscard]] std::uint64_t uniforms_in(std::uint64_t bytes) const {
    return std::min(bytes, std::uint64_t{1} << 56) * 8 / uniform_bits_;
  }
  [[nodiscard]] std::uint64_t bytes_in(std::uint64_t uniforms) const {
    return (uniforms * uniform_bits_ + 7) / 8;
  }

  bool look(const Judge& judge, std::uint64_t uniforms) {
    bool failed = false;
    for (Experiment& experiment : experiments_) {
      failed = experiment.look(judge, bytes_in(uniforms)) || failed;
    }
    return failed;
  }

  /// Asks each lane what it wants after the round `before`. No lane may be running.
  void plan(Round& round, const Round& before) const {
    round.ends.clear();
    for (std::size_t i = 0; i < seats_.size(); ++i) {
      const Seat& seat = seats_[i];
      const bool spent = seat.on_budget && reader_.used() >= budget_;
      const std::size_t wanted =
          spent ? 0 : seat.lane->appetite(seat.share, before.block(i).size());
      round.ends.push_back(round.size() + wanted);
    }
  }

  /// Reads a planned round. If the input falls short, every lane's block shrinks alike.
  void fill(Round& round) {
    const std::size_t wanted = round.size();
    const std::size_t allowed = std::min<std::uint64_t>(wanted, limit_ - reader_.used());
    round.uniforms.resize(options_.stop.requested() ? 0 : allowed);
    const std::uint64_t start = reader_.used();
    try {
      reader_.fill(round.uniforms);
    } catch (const EndOfUniforms&) {
      round.uniforms.resize(reader_.used() - start);
    }
    const std::size_t got = round.uniforms.size();
    if (got == wanted) return;
    std::size_t previous = 0;
    for (std::size_t i = 0; i < seats_.size(); ++i) {
      const std::size_t size = round.ends[i] * got / wanted - previous;
      round.ends[i] = previous += size - size % seats_[i].lane->granule();
    }
  }

  /// Simulates one round while the next is read.
  void play(const Round& current, Round& next) {
    plan(next, current);
    tbb::parallel_for(
        std::size_t{0}, seats_.size() + 1,
        [&](std::size_t task) {
          if (task == 0) {
            fill(next);
          } else {
            seats_[task - 1].lane->feed(current.block(task - 1));
          }
        },
        tbb::simple_partitioner{});
  }

  const RunOptions& options_;
  Uniforms reader_;
  std::uint64_t uniform_bits_ = 0;
  std::uint64_t budget_ = 0;
  std::uint64_t limit_ = 0;

  std::vector<Experiment> experiments_;
  std::vector<Seat> seats_;
};

}  // namespace

Report validate_generator(Source& source, const RunOptions& options) {
  const Stopwatch stopwatch;
  const std::vector<PlannedModel> plans = plan_models(options.only);
  Report report{.battery = "validate", .validation = Validation{}};
  std::unique_ptr<Source> substreams;
  if (plans.size() == 1 && plans.front().compares) {
    substreams = one_substream_each(source, plans.front().model.uniforms);
    report.notes.push_back(
        std::string{
            "In each replication the configurations, lettered in the order given, read the same "} +
        (substreams ? "substream." : "stretch of the source."));
  }
  tbb::task_arena arena{options.threads > 0 ? options.threads : tbb::task_arena::automatic};
  arena.execute(
      [&] { ValidationRun{substreams ? *substreams : source, plans, options}.run(report); });
  if (report.results.empty()) {
    report.notes.emplace_back(
        "Nothing is judged: the method is approximate, or no exact answer is known for these "
        "parameters.");
  }
  report.seconds = stopwatch.seconds();
  finish_report(report, source, options);
  return report;
}

}  // namespace rngscope
