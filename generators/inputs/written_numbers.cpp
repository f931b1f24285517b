#include "rngscope/generators/inputs/written_numbers.hpp"

#include <fmt/format.h>

#include "rngscope/generators/inputs/data_source.hpp"
#include "rngscope/generators/inputs/served_source.hpp"
#include "rngscope/generators/partial_read.hpp"

namespace rngscope {

template <class Value, class Reader, class Convert>
void WrittenNumbers::read(Reader& reader, std::size_t count, Convert convert) {
  std::vector<Value> values(count);
  try {
    values.resize(reader.fill(values));
  } catch (const Error& error) {
    values.resize(PartialRead::filled_before(error));
    failure_ = error;
  }
  ended_ = values.size() < count;
  for (const Value value : values) ahead_.push_back(convert(value));
}

std::span<const Number> WrittenNumbers::peek(std::size_t count) {
  if (const std::size_t held = ahead_.size() - next_; held < count && !ended_) {
    ahead_.erase(ahead_.begin(), ahead_.begin() + std::exchange(next_, 0));
    if (reals_) {
      read<double>(*reals_, count - held, [](double x) { return x; });
    } else {
      const auto* const input = dynamic_cast<const InputSource*>(words_.get());
      read<std::uint64_t>(*words_, count - held, [input](std::uint64_t word) {
        const Int128 value = input != nullptr ? input->written_value(word) : word;
        return value < 0 ? static_cast<Number>(static_cast<std::int64_t>(value))
                         : static_cast<Number>(static_cast<std::uint64_t>(value));
      });
    }
  }
  return std::span{ahead_}.subspan(next_, std::min(count, ahead_.size() - next_));
}

void WrittenNumbers::require_clean_end() const {
  if (failure_) throw Error{*failure_};
}

WrittenNumbers open_written_numbers(const SourceSpec& spec, Opening opening, int usual_bits) {
  if (spec.kind() == SourceSpec::Kind::server) {
    opening.is_judged = false;
    auto words = spec.open(opening);
    if (auto reals = served_reals(*words)) return WrittenNumbers{std::move(reals)};
    return WrittenNumbers{std::move(words)};
  }
  if (!spec.is_data()) {
    return WrittenNumbers{spec.open({.seed = opening.seed,
                                     .stop = opening.stop,
                                     .patience_seconds = opening.patience_seconds})};
  }
  opening.is_judged = false;
  return std::visit([](auto reader) { return WrittenNumbers{std::move(reader)}; },
                    open_words_or_reals(spec, opening, usual_bits));
}

std::string number_text(Number value, bool is_real) {
  if (is_real) return fmt::format("{}", static_cast<double>(value));
  return value < 0 ? std::to_string(static_cast<std::int64_t>(value))
                   : std::to_string(static_cast<std::uint64_t>(value));
}

}  // namespace rngscope
