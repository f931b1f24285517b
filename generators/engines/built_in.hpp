#pragma once

#include <algorithm>
#include <functional>
#include <memory>
#include <span>
#include <type_traits>
#include <utility>

#include "rngscope/core/archive.hpp"
#include "rngscope/generators/engines/algebra.hpp"
#include "rngscope/generators/engines/generator.hpp"
#include "rngscope/generators/engines/seeding.hpp"

namespace rngscope {

[[nodiscard]] BigInt jump_length(Distance distance);
[[nodiscard]] BigInt jump_length(const StreamPlan& plan, std::uint64_t streams,
                                 std::uint64_t substreams);

/// Makes a Generator of an engine, which is a plain value with
/// - range() and algebra();
/// - next(), or a template fill(std::span<Word>);
/// - if it can jump: stream_plan(), prepare_jump(distance) and jump(what that returned);
/// - if it cannot jump and is not plain data: fields(Archive&), which saves its state.
template <class Engine>
class BuiltInGenerator final : public Generator {
 public:
  BuiltInGenerator(Engine engine, std::optional<std::uint64_t> seed)
      : engine_{std::move(engine)}, seed_{seed} {}

  [[nodiscard]] Range range() const override { return engine_.range(); }
  std::size_t fill(std::span<std::uint64_t> values) override { return generate(values); }
  std::size_t fill32(std::span<std::uint32_t> values) override { return generate(values); }
  [[nodiscard]] std::optional<std::uint64_t> seed() const override { return seed_; }
  [[nodiscard]] Algebra algebra() const override { return summarise(engine_.algebra()); }
  void stop_at(const Stop& stop) override { stop_ = stop; }

  [[nodiscard]] std::optional<std::string> bookmark() override {
    Archive archive;
    if constexpr (kSavesState) archive(engine_);
    return std::move(archive.bytes());
  }

  [[nodiscard]] bool go_to(std::string_view bookmark, std::uint64_t values) override {
    if constexpr (kSavesState) Archive{bookmark}(engine_);
    return kSavesState || jump({values, 0});
  }

  [[nodiscard]] std::unique_ptr<Generator> clone() const override {
    auto copy = std::make_unique<BuiltInGenerator>(engine_, seed_);
    copy->last_jump_ = last_jump_;
    return copy;
  }

  [[nodiscard]] std::optional<StreamPlan> stream_plan() const override {
    if constexpr (kJumps) return engine_.stream_plan();
    return std::nullopt;
  }

  [[nodiscard]] bool jump(Distance distance) override {
    return advance({false, distance.steps, distance.shift}, [&] { return jump_length(distance); });
  }

  [[nodiscard]] bool skip_streams(std::uint64_t streams, std::uint64_t substreams) override {
    return advance({true, streams, substreams},
                   [&] { return jump_length(*stream_plan(), streams, substreams); });
  }

 private:
  static constexpr bool kJumps = requires(const Engine& engine) { engine.stream_plan(); };
  static constexpr bool kSavesState =
      !kJumps || requires(Engine& engine, Archive& archive) { engine.fields(archive); };
  /// The slowest engines take a fifth of a second for so many.
  static constexpr std::size_t kValuesBetweenPolls = 2048;

  /// The arguments of jump() or of skip_streams().
  struct JumpKey {
    bool by_streams = false;
    std::uint64_t first = 0;
    std::uint64_t second = 0;
    bool operator==(const JumpKey&) const = default;
  };

  struct PreparedJump {
    JumpKey key;
    std::function<void(Engine&)> apply;
  };

  /// Preparing a jump costs far more than making it, and callers repeat one distance.
  template <class Length>
  bool advance([[maybe_unused]] JumpKey key, [[maybe_unused]] Length length) {
    if constexpr (kJumps) {
      if (!stream_plan()) return false;
      if (!last_jump_ || last_jump_->key != key) {
        auto apply = [prepared = engine_.prepare_jump(length())](Engine& engine) {
          engine.jump(prepared);
        };
        last_jump_ = std::make_shared<const PreparedJump>(PreparedJump{key, std::move(apply)});
      }
      last_jump_->apply(engine_);
    }
    return kJumps;
  }

  template <class Word>
  std::size_t generate(std::span<Word> values) {
    std::size_t filled = 0;
    while (filled < values.size() && !stop_.requested()) {
      const auto piece =
          values.subspan(filled, std::min(kValuesBetweenPolls, values.size() - filled));
      generate_all(piece);
      filled += piece.size();
    }
    return filled;
  }

  template <class Word>
  void generate_all(std::span<Word> values) {
    if constexpr (requires { engine_.fill(values); }) {
      engine_.fill(values);
    } else if constexpr (std::is_trivially_copyable_v<Engine>) {
      Engine local = engine_;  // The output cannot alias it, so it stays in registers.
      for (Word& value : values) value = static_cast<Word>(local.next());
      engine_ = local;
    } else {
      for (Word& value : values) value = static_cast<Word>(engine_.next());
    }
  }

  Engine engine_;
  Stop stop_;
  std::optional<std::uint64_t> seed_;
  std::shared_ptr<const PreparedJump> last_jump_;
};

template <class Engine>
[[nodiscard]] std::unique_ptr<Generator> built_in(Engine engine, const Seeding& seeding) {
  return std::make_unique<BuiltInGenerator<Engine>>(std::move(engine), seeding.seed());
}

/// For an engine that works a block at a time. `take(most)` returns the next 1 to `most` values.
template <class Word, class Take, class Output = std::identity>
void fill_from_blocks(std::span<Word> values, Take take, Output output = {}) {
  while (!values.empty()) {
    const auto block = take(values.size());
    std::ranges::transform(block, values.begin(),
                           [output](auto value) { return static_cast<Word>(output(value)); });
    values = values.subspan(block.size());
  }
}

}  // namespace rngscope
