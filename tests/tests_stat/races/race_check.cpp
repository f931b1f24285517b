// Runs the threaded runner under ThreadSanitizer. With an argument, its tests share a counter, a
// race that the sanitizer must report.
#include <oneapi/tbb/global_control.h>

#include <random>
#include <thread>

#include "rngscope/generators/engine_source.hpp"
#include "rngscope/tests_stat/runner/run_rows.hpp"

/// oneTBB is not instrumented, so the hand-over of its own task objects looks like a race.
extern "C" const char* __tsan_default_suppressions() {
  return "race:new_object\nrace_top:/oneapi/tbb/\n";
}

namespace rngscope {
namespace {

/// Reads all that a block points to, and writes its own state.
class Summing final : public StreamingTest {
 public:
  struct Options {
    std::uint64_t* shared = nullptr;
  };
  static constexpr TestDescription kDescription{};

  Summing(Options options, const WordLayout& /*any*/)
      : sum_{options.shared != nullptr ? *options.shared : own_} {}

  [[nodiscard]] std::uint64_t minimum_bytes() const override { return 1; }
  void consume(const Block& block) override {
    for (std::size_t i = 0; i < block.words(); i += 16) sum_ += block.word(i);
    std::this_thread::yield();
    sum_ += block.first_values.back() + block.latest_values.back();
  }
  std::vector<Statistic> statistics() override {
    // It leans now and then, so that follow-ups start and end.
    return {{"sum", static_cast<double>(sum_), Tails{0, -3.0 * static_cast<double>(sum_ % 4)}}};
  }
  void fields(Archive& archive) override { archive(sum_); }

 private:
  std::uint64_t own_ = 0;
  std::uint64_t& sum_;
};

std::vector<double> sums(int threads, std::uint64_t* shared) {
  std::vector<TestRow> rows;
  rows.reserve(12);
  for (int i = 0; i < 12; ++i) rows.push_back(row<Summing>(std::to_string(i), {1U << i}, {shared}));
  EngineSource source{std::mt19937_64{1}};
  std::vector<double> values;
  for (const TestResult& result :
       run_rows(source, {"", rows, 48 * kMiB}, {.threads = threads, .keep_going = true}).results)
    values.push_back(result.value);
  return values;
}

}  // namespace
}  // namespace rngscope

int main(int argc, char** /*argv*/) {
  const tbb::global_control allow{tbb::global_control::max_allowed_parallelism, 4};
  std::uint64_t shared = 0;
  return rngscope::sums(4, argc > 1 ? &shared : nullptr) == rngscope::sums(1, nullptr) ? 0 : 1;
}
