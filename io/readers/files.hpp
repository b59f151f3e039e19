// What the readers of whole files and of lines say alike about a file.
#pragma once

#include <string>

namespace pinmatch::io {

// For messages.
std::string name_of_file(const std::string& path);

// Throws ReadError with the text for this value of errno.
[[noreturn]] void refuse_unreadable(const std::string& name, int error);

}  // namespace pinmatch::io
