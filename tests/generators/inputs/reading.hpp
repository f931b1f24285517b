#pragma once

#include <gmock/gmock.h>

#include <cstring>
#include <random>
#include <string>
#include <vector>

#include "rngscope/generators/open_source.hpp"
#include "support/paths.hpp"
#include "support/refusal.hpp"

namespace rngscope::test {

using Values = std::vector<std::uint64_t>;

/// All that a source gave and said.
struct Reading {
  Values values;
  Range range;
  std::string how;
  std::string notes;
};

inline Reading read_all(const SourceRequest& request) {
  const auto source = open_source(request);
  Reading reading{.range = source->range(), .how = source->reading()};
  Values block(997);
  for (std::size_t got = block.size(); got == block.size();) {
    got = source->fill(block);
    reading.values.insert(reading.values.end(), block.begin(), block.begin() + got);
  }
  for (const std::string& note : source->notes()) reading.notes += note;
  return reading;
}

/// Reads `content` from a file; `request.spec` is what comes before the path, by default "file".
inline Reading read_content(std::string_view content, SourceRequest request = {}) {
  const TempDir folder;
  request.spec =
      (request.spec.empty() ? "file" : request.spec) + ":" + folder.write("data", content);
  return read_all(request);
}

inline Values random_words(int bits, std::size_t count = 500) {
  std::mt19937_64 engine{7};
  Values words(count);
  for (std::uint64_t& word : words) word = engine() >> (64 - bits);
  return words;
}

/// The concatenation of piece(value) for every value.
template <class Piece>
std::string each(const Values& values, Piece piece) {
  std::string text;
  for (const std::uint64_t value : values) text += piece(value);
  return text;
}

template <class Number>
std::string bytes_of(Number number) {
  std::string bytes(sizeof number, '\0');
  std::memcpy(bytes.data(), &number, sizeof number);
  return bytes;
}

}  // namespace rngscope::test
