#pragma once

#include <cstddef>
#include <span>
#include <string>

#include "rngscope/generators/inputs/text/text_buffer.hpp"

/// Shuffled decks fail every test of independent values, through no fault of the shuffle.
namespace rngscope {

/// Throws Error, naming the law to give, if the rows of `width` cells are all permutations of the
/// numbers from 0 or from 1, and independent values would not be.
void refuse_permutation_rows(const std::string& name, std::span<const double> cells,
                             std::size_t width);
/// The same for the first lines of a text. It reads on if they are long.
void refuse_permutation_lines(TextBuffer& text);

}  // namespace rngscope
