// The values of flags. Each function throws Failure, naming the flag and what it takes.
#pragma once

#include <cstdint>
#include <string>

#include "cli/flags/arguments.hpp"

namespace pinmatch::cli {

std::int64_t parse_whole(const char* flag, const std::string& text, std::int64_t least, std::int64_t most);
std::int64_t parse_visits(const std::string& text);
Method parse_method(const std::string& text);
Family parse_family(const std::string& text);
Answer parse_answer(const std::string& text);
std::uint64_t parse_seed(const std::string& text);
double parse_error_bound(const std::string& text);
double parse_time_limit(const std::string& text);

// I/N, with I from 1 to N. 0 is the same as N, so that job arrays may count from either.
Shard parse_shard(const std::string& text);

// Bytes, or K, M, G or T as powers of 1024, with or without "B" or "iB".
std::uint64_t parse_memory_limit(const std::string& text);

}  // namespace pinmatch::cli
