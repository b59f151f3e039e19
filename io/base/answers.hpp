// The words for the answers, as JSON and flags have them.
#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "pinmatch/solve.hpp"

namespace pinmatch::io {

inline std::string_view name_of(Answer answer) {
  return answer == Answer::yes ? "yes" : answer == Answer::no ? "no" : "unknown";
}

inline std::optional<Answer> answer_named(std::string_view word) {
  for (const Answer answer : {Answer::yes, Answer::no, Answer::unknown}) {
    if (word == name_of(answer)) return answer;
  }
  return std::nullopt;
}

// By MatchCertificate::Kind.
inline constexpr std::array<std::string_view, 5> certificate_kinds{"size", "barrier", "prices", "congruence",
                                                                   "gadget"};

}  // namespace pinmatch::io
