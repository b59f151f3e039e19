#include "io/writers/canvas.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/base/words.hpp"
#include "io/base/wrapping.hpp"

namespace pinmatch::io {

std::string xml_text(std::string_view text) {
  const std::string visible = printable(text);
  std::string xml;
  for (std::string_view rest = visible; !rest.empty();) {
    const std::string_view letter = rest.substr(0, character_at(rest, 0));
    rest.remove_prefix(letter.size());
    // XML has no U+FFFE and U+FFFF.
    const bool is_barred = letter == "\xef\xbf\xbe" || letter == "\xef\xbf\xbf";
    xml += letter == "&"   ? "&amp;"
           : letter == "<" ? "&lt;"
           : letter == ">" ? "&gt;"
           : is_barred     ? "\xef\xbf\xbd"
                           : letter;
  }
  return xml;
}

std::string shortened(const std::string& name) {
  constexpr std::size_t most_columns = 28;
  std::string text = printable(name);
  if (width_of(text) <= most_columns) return text;
  std::size_t end = 0;
  while (width_of(text.substr(0, end + character_at(text, end))) < most_columns)
    end += character_at(text, end);
  return text.substr(0, end) + "\xe2\x80\xa6";
}

std::int64_t round_step(double at_least) {
  for (std::int64_t power = 1;; power *= 10) {
    for (const std::int64_t step : {power, 2 * power, 5 * power}) {
      if (static_cast<double>(step) >= at_least) return step;
    }
  }
}

Canvas::Canvas(const std::string& title) : title_(title) {
  body_.line(R"(<text x="{}" y="28" font-size="15" font-weight="bold">{}</text>)", margin, xml_text(title));
}

double Canvas::end_of(double x, const std::string& text) {
  return x + letter_width * static_cast<double>(width_of(text));
}

void Canvas::text(double x, double y, Anchor anchor, const char* colour, const std::string& text) {
  body_.line(R"(<text x="{:.2f}" y="{:.2f}" text-anchor="{}" fill="{}">{}</text>)", x, y,
             anchor == Anchor::start    ? "start"
             : anchor == Anchor::middle ? "middle"
                                        : "end",
             colour, xml_text(text));
  if (anchor == Anchor::start) right_ = std::max(right_, end_of(x, text));
}

void Canvas::box(double x, double y, double width, double height, const char* colour) {
  body_.line(R"(<rect x="{:.2f}" y="{:.2f}" width="{:.2f}" height="{:.2f}" fill="{}"/>)", x, y, width, height,
             colour);
}

std::string Canvas::finish(double right, double bottom) const {
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0:.0f}" height="{1:.0f}" viewBox="0 0 {0:.0f} {1:.0f}" )"
      R"(font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="12" role="img">)"
      "\n<title>{2}</title>\n"
      R"(<rect width="100%" height="100%" fill="white"/>)"
      "\n{3}</svg>\n",
      std::max({right, right_, 1.25 * end_of(margin, title_)}) + margin, bottom + margin, xml_text(title_),
      elements_);
}

}  // namespace pinmatch::io
