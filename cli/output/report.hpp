// The parts of a result that all commands print alike.
#pragma once

#include <string>
#include <string_view>

#include "cli/failure.hpp"
#include "cli/output/json_line.hpp"
#include "pinmatch/solve.hpp"

namespace pinmatch::cli {

ExitStatus status_of(const Result& result);

// answer, method, error_bound and reason
void write_verdict(JsonLine& json, const Result& result);

// How a command words its answers.
struct Wording {
  std::string yes;
  std::string no;
  std::string why_yes;
};

// The answer, why, and how sure.
void write_verdict(Output& output, const Result& result, const Wording& wording);

void write_plan(JsonLine& json, const PlanSummary& plan);
void write_plan(Output& output, const PlanSummary& plan);

void write_stats(JsonLine& json, const Result& result);
void write_stats(Output& output, const Result& result);

std::string duration_text(double seconds);

// To two digits, and upwards, so that it stays a bound.
std::string rounded_up(double bound);

// Of a table for people.
inline std::size_t rows_shown(std::size_t rows) { return rows > 64 ? 10 : rows; }

// "1 agent", "2 agents".
std::string plural(std::int64_t count, std::string_view noun);

}  // namespace pinmatch::cli
