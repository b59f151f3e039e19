// The question on a batch's line. Its keys are those of Question.
#pragma once

#include <string>
#include <string_view>

#include "io/question/question.hpp"
#include "io/readers/json_graph.hpp"

namespace pinmatch::io {

Question question_of(const JsonGraph& json);

// Fails unless the key's value is a string.
std::string text_at(const Members& members, std::string_view key);

}  // namespace pinmatch::io
