// A page that goes to standard output or, where that holds something else, beside it to standard error.
#pragma once

#include <cstdio>
#include <string>

#include "cli/terminal/standard_output.hpp"
#include "cli/terminal/width.hpp"
#include "io/writers/page.hpp"

namespace pinmatch::cli {

template <class Write>
void print_page(Write write, bool is_beside = false) {
  std::string buffer;
  const auto to_error = [](std::string_view text) { std::fwrite(text.data(), 1, text.size(), stderr); };
  io::Page page(buffer, is_beside ? io::Output::Drain(to_error) : print, "--json",
                line_width(is_beside ? stderr : stdout));
  write(page);
  page.flush();
}

}  // namespace pinmatch::cli
