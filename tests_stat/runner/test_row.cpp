#include "rngscope/tests_stat/runner/test_row.hpp"

#include <bit>

#include "rngscope/tests_stat/kernels/packed_bits.hpp"

namespace rngscope {
namespace {

constexpr WordLayout kPackedLayout{.width = 32, .bits = 32};

class FieldStream final : public StreamingTest {
 public:
  FieldStream(Field field, const WordLayout& layout, std::unique_ptr<StreamingTest> inner)
      : field_{field}, layout_{layout}, inner_{std::move(inner)} {}

  [[nodiscard]] std::uint64_t minimum_bytes() const override {
    return inner_->minimum_bytes() * static_cast<std::uint64_t>(layout_.width / field_.bits);
  }
  void consume(const Block& block) override {
    pack_field(block, field_, packed_);
    const auto packed = std::as_bytes(std::span{packed_});
    inner_->consume({packed.first(packed.size() / 4 * 4), kPackedLayout});
  }
  [[nodiscard]] bool satisfied() const override { return inner_->satisfied(); }
  void finish() override { inner_->finish(); }
  [[nodiscard]] std::vector<Statistic> statistics() override { return inner_->statistics(); }
  [[nodiscard]] bool is_bound(std::size_t statistic) const override {
    return inner_->is_bound(statistic);
  }
  [[nodiscard]] std::unique_ptr<StreamingTest> narrowed(std::size_t statistic) override {
    auto inner = inner_->narrowed(statistic);
    return inner ? std::make_unique<FieldStream>(field_, layout_, std::move(inner)) : nullptr;
  }
  void fields(Archive& archive) override { archive(*inner_); }

 private:
  Field field_;
  WordLayout layout_;
  std::unique_ptr<StreamingTest> inner_;
  std::vector<std::uint8_t> packed_;
};

}  // namespace

TestRow on_values(const Source& source, const WordLayout& layout, const ValueRow& row) {
  const Range range = source.range();
  const values::Alphabet alphabet{
      static_cast<std::uint32_t>(range.max - range.min + 1),
      [&source, range](std::uint32_t offset) { return source.name_of(range.min + offset); },
      source.is_rounded()};
  const auto per_byte = std::bit_floor(static_cast<unsigned>(layout.values_per_word + 3) / 4);
  Share share = row.share;
  if (share.one_in > 1) share.one_in *= per_byte;
  return {row.label, row.summary, share,
          [make = row.make, alphabet](const WordLayout& /*known*/) { return make(alphabet); }};
}

TestRow on_field(Field field, TestRow whole_words) {
  whole_words.make = [field, make_inner = whole_words.make](const WordLayout& layout) {
    return std::make_unique<FieldStream>(field, layout, make_inner(kPackedLayout));
  };
  return whole_words;
}

}  // namespace rngscope
