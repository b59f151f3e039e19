// The file that --svg names.
#pragma once

#include <string>

namespace pinmatch::cli {

// Throws Failure if a picture cannot be written there, or would replace a file that is not one.
void check_picture_path(const std::string& path);

// An earlier picture stays whole if this one cannot be written.
void save_picture(const std::string& path, const std::string& svg);

}  // namespace pinmatch::cli
