// What the pictures in SVG have in common.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "io/base/output.hpp"

namespace pinmatch::io {

inline constexpr const char* strong_colour = "#14467a";
inline constexpr const char* light_colour = "#b9d5ee";
inline constexpr const char* row_colour = "#f3f4f6";
inline constexpr const char* faint_colour = "#596270";

// In pixels. Labels are in a font of fixed width, so their room is known without measuring it.
inline constexpr double margin = 16;
inline constexpr double letter_width = 7.3;

// The point of a text that is at its x.
enum class Anchor { start, middle, end };

std::string xml_text(std::string_view text);

// Printable, and cut to a width that suits a label.
std::string shortened(const std::string& name);

// 1, 2 or 5 times a power of ten.
std::int64_t round_step(double at_least);

class Canvas {
 public:
  explicit Canvas(const std::string& title);
  Canvas(const Canvas&) = delete;
  Canvas& operator=(const Canvas&) = delete;

  void text(double x, double y, Anchor anchor, const char* colour, const std::string& text);
  void box(double x, double y, double width, double height, const char* colour);

  // For other elements.
  Output& body() { return body_; }

  // Where a text that starts at x ends.
  static double end_of(double x, const std::string& text);

  // It is made wider if a text needs that.
  std::string finish(double right, double bottom) const;

 private:
  std::string title_;
  double right_ = 0;
  std::string elements_;
  Output body_{elements_};
};

}  // namespace pinmatch::io
