#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "rngscope/analysis/naming/views.hpp"

/// Ways to find the state that a generator would need to give a view's words. None is a proof.
namespace rngscope::naming {

struct Candidate {
  std::string name;                  ///< Of a built-in generator.
  std::string parameters;            ///< "a=13,b=17,c=5"
  std::vector<std::uint64_t> state;  ///< Before the first word.
  std::size_t words_used = 0;        ///< The later ones had no part in finding it.
  int word_bits = 0;                 ///< If 0, those of the generator's range.
};
using Candidates = std::vector<Candidate>;

/// `name` is the built-in generator that is suspected.
using Recovery = Candidates(std::string_view name, const View& view);

// twister.cpp
Recovery recover_twister, recover_wide_twister;
// linear.cpp
Recovery recover_linear, recover_linear_sum, recover_v8, recover_v8_sum, recover_any_xorshift;
// modular.cpp
Recovery recover_truncated_lcg, recover_any_lcg, recover_glibc, recover_dotnet, recover_go,
    recover_splitmix;

}  // namespace rngscope::naming
