#pragma once

#include <iterator>
#include <optional>

#include "rngscope/generators/inputs/text/scanner.hpp"
#include "rngscope/generators/inputs/text/text_input.hpp"

namespace rngscope {

/// A base for the readers of integers in text.
class TextSource : public InputSource {
 public:
  [[nodiscard]] std::vector<std::string> notes() const final {
    std::vector<std::string> notes = InputSource::notes();
    std::ranges::move(scanner_->notes(), std::back_inserter(notes));
    return notes;
  }

 protected:
  void start(TextInput text) {
    if (auto names = text.bit_names(); !names.empty()) name_bits(std::move(names));
    scanner_.emplace(std::move(text.buffer), text.layout);
  }

  std::optional<TextScanner> scanner_;
};

/// Whether the text is a string of digits, in which line breaks and spaces mean nothing: bits,
/// decimal digits or hexadecimal bytes.
[[nodiscard]] bool is_digit_string(const TextInput& text, const Declaration& declared);
[[nodiscard]] std::unique_ptr<InputSource> read_digit_string(TextInput text,
                                                             const Declaration& declared);

}  // namespace rngscope
