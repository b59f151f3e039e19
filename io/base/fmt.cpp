// The one copy of fmt's code. The other files see only its declarations, so that they compile quickly, and
// call nothing but fmt::format. It is compiled in, so that a user of the library needs no fmt, or may have
// another version.
#define FMT_HEADER_ONLY
#include <fmt/format.h>

namespace pinmatch::io {

// Taking its address makes the compiler emit the function behind fmt::format.
[[gnu::used]] std::string (*const emitted_vformat)(fmt::string_view, fmt::format_args) = fmt::vformat;

}  // namespace pinmatch::io
