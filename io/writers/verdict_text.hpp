// The parts of a result's text that are alike for every question.
#pragma once

#include <string>

#include "io/writers/page.hpp"
#include "pinmatch/forecast.hpp"
#include "pinmatch/solve.hpp"
#include "problems/wording.hpp"

namespace pinmatch::io {

using problems::plural;

// How a question words its answers.
struct Wording {
  std::string yes;
  std::string no;
  std::string why_yes;
};

// The answer, why, and how sure.
void write_verdict(Page& page, const Result& result, const Wording& wording);

void write_stats(Page& page, const Result& result);
void write_forecast(Page& page, const Forecast& forecast);

std::string duration_text(double seconds);

// To two digits, and upwards, so that it stays a bound.
std::string rounded_up(double bound);

}  // namespace pinmatch::io
