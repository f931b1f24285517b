#include "rngscope/generators/engines/top_bits.hpp"

#include <utility>

#include "rngscope/generators/engines/algebra.hpp"

namespace rngscope {
namespace {

/// floor(2^bits u), where u is the output as a fraction of its range.
class TopBits final : public Generator {
 public:
  TopBits(std::unique_ptr<Generator> inner, int bits)
      : inner_{std::move(inner)}, full_{inner_->range()}, bits_{bits} {}

  [[nodiscard]] Range range() const override { return Range::of_bits(bits_); }
  std::size_t fill(std::span<std::uint64_t> values) override {
    values = values.first(inner_->fill(values));
    const Range full = full_;
    if (full.is_power_of_two()) {
      const int dropped = full.bits() - bits_;
      for (auto& value : values) value = (value - full.min) >> dropped;
    } else {
      const std::uint64_t size = full.max - full.min + 1;
      for (auto& value : values) {
        value = static_cast<std::uint64_t>((UInt128{value - full.min} << bits_) / size);
      }
    }
    return values.size();
  }

  [[nodiscard]] std::optional<std::uint64_t> seed() const override { return inner_->seed(); }
  [[nodiscard]] std::unique_ptr<Generator> clone() const override {
    return std::make_unique<TopBits>(inner_->clone(), bits_);
  }
  [[nodiscard]] Algebra algebra() const override {
    ExactAlgebra algebra = exact_algebra(*inner_);
    if (auto* linear = std::get_if<LinearAlgebra>(&algebra.recurrence)) {
      Gf2LinearMap& map = linear->map;
      map.step = [step = map.step, dropped = map.output_bits - bits_](auto state) {
        return step(state) >> dropped;
      };
      map.output_bits = bits_;
    }
    return summarise(std::move(algebra));
  }

  void stop_at(const Stop& stop) override { inner_->stop_at(stop); }
  [[nodiscard]] std::optional<std::string> bookmark() override { return inner_->bookmark(); }
  [[nodiscard]] bool go_to(std::string_view bookmark, std::uint64_t values) override {
    return inner_->go_to(bookmark, values);
  }

  [[nodiscard]] bool jump(Distance distance) override { return inner_->jump(distance); }
  [[nodiscard]] std::optional<StreamPlan> stream_plan() const override {
    return inner_->stream_plan();
  }
  [[nodiscard]] bool skip_streams(std::uint64_t streams, std::uint64_t substreams) override {
    return inner_->skip_streams(streams, substreams);
  }

 private:
  std::unique_ptr<Generator> inner_;
  Range full_;
  int bits_;
};

}  // namespace

std::unique_ptr<Generator> keep_top_bits(std::unique_ptr<Generator> generator, int bits) {
  return std::make_unique<TopBits>(std::move(generator), bits);
}

}  // namespace rngscope
