#pragma once

#include "rngscope/core/enum_words.hpp"
#include "rngscope/reports/gate/gate_report.hpp"

namespace rngscope {

constexpr auto enum_words(JobEnd /*type*/) {
  using enum JobEnd;
  return word_table<JobEnd>({{pass, "pass"},
                             {fail, "fail"},
                             {inconclusive, "inconclusive"},
                             {error, "error"},
                             {crashed, "crashed"},
                             {hung, "hung"}});
}

}  // namespace rngscope
