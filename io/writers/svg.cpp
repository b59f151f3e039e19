#include "io/writers/svg.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/base/words.hpp"
#include "io/writers/timeline.hpp"
#include "io/writers/verdict_text.hpp"

namespace pinmatch::io {
namespace {

constexpr const char* visit_colour = "#14467a";
constexpr const char* recovery_colour = "#b9d5ee";
constexpr const char* row_colour = "#f3f4f6";
constexpr const char* faint_colour = "#596270";

// In pixels. Labels are in a font of fixed width, so their room is known without measuring it.
constexpr double margin = 16;
constexpr double letter_width = 7.3;
constexpr double row_gap = 4;
constexpr double least_row_height = 18;

// The point of a text that is at its x.
enum class Anchor { start, middle, end };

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

// 1, 2 or 5 times a power of ten.
std::int64_t round_step(double at_least) {
  for (std::int64_t power = 1;; power *= 10) {
    for (const std::int64_t step : {power, 2 * power, 5 * power}) {
      if (static_cast<double>(step) >= at_least) return step;
    }
  }
}

class Drawing {
 public:
  Drawing(const Agents& agents, const Schedule& prefix, const Schedule& schedule)
      : agents_(&agents),
        timeline_(timeline_of(agents.covering, prefix, schedule)),
        prefix_slots_(std::ssize(prefix)),
        all_slots_(prefix_slots_ + std::ssize(schedule)),
        slot_width_(std::min(40.0, 880 / static_cast<double>(timeline_.slots))) {
    std::size_t name_columns = 0;
    std::size_t frequency_columns = std::string_view("frequency").size();
    for (const Timeline::Row& row : timeline_.rows) {
      name_columns = std::max(name_columns, width_of(name_of(row)));
      frequency_columns = std::max(frequency_columns, frequency_of(row).size());
    }
    left_ = margin + letter_width * static_cast<double>(name_columns + frequency_columns + 4);
  }

  std::string draw(const std::string& title) && {
    body_.line(R"(<text x="{}" y="28" font-size="15" font-weight="bold">{}</text>)", margin, xml_text(title));
    draw_legend();
    for (const std::string& note : notes()) write_text(margin, y_ += 18, Anchor::start, faint_colour, note);
    draw_axis();
    const double top = y_;
    for (const Timeline::Row& row : timeline_.rows) draw_row(row);
    if (prefix_slots_ > 0 && prefix_slots_ < timeline_.slots) {
      body_.line(
          R"(<path d="M{:.2f} {:.2f}V{:.2f}" stroke="#c2410c" stroke-width="1.5" stroke-dasharray="5 3"/>)",
          x_of(prefix_slots_), top - row_gap, y_);
    }
    return fmt::format(
        R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0:.0f}" height="{1:.0f}" viewBox="0 0 {0:.0f} {1:.0f}" )"
        R"(font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="12" role="img">)"
        "\n<title>{2}</title>\n"
        R"(<rect width="100%" height="100%" fill="white"/>)"
        "\n{3}</svg>\n",
        std::max({x_of(timeline_.slots) + margin, right_, 1.25 * end_of(margin, title)}) + margin,
        y_ + margin - row_gap, xml_text(title), elements_);
  }

 private:
  double x_of(std::int64_t slot) const { return left_ + slot_width_ * static_cast<double>(slot); }

  static double end_of(double x, const std::string& text) {
    return x + letter_width * static_cast<double>(width_of(text));
  }

  std::string name_of(const Timeline::Row& row) const {
    if (!timeline_.has_row_per_agent) return plural(row.agents, "agent");
    const std::string name = agents_->name_of(row.lanes.front().agent);
    return name.empty() ? fmt::format("agent {}", row.lanes.front().agent) : shortened(name);
  }

  static std::string frequency_of(const Timeline::Lane& lane) {
    return lane.frequency == lane.later_frequency
               ? std::to_string(lane.frequency)
               : fmt::format("{}, then {}", lane.frequency, lane.later_frequency);
  }

  std::string frequency_of(const Timeline::Row& row) const {
    if (timeline_.has_row_per_agent) return frequency_of(row.lanes.front());
    return row.least_frequency == row.most_frequency
               ? std::to_string(row.least_frequency)
               : fmt::format("{} to {}", row.least_frequency, row.most_frequency);
  }

  std::vector<std::string> notes() const {
    std::vector<std::string> notes;
    if (agents_->covering.visits() == Covering::forever) {
      notes.push_back(prefix_slots_ == 0 ? fmt::format("A cycle of {} repeats.", plural(all_slots_, "slot"))
                                         : fmt::format("After slot {}, a cycle of {} repeats.", prefix_slots_,
                                                       plural(all_slots_ - prefix_slots_, "slot")));
    }
    if (timeline_.slots < all_slots_)
      notes.push_back(fmt::format("The first {} slots are shown.", timeline_.slots));
    if (timeline_.has_row_per_agent) return notes;
    std::int64_t lanes = 0;
    for (const Timeline::Row& row : timeline_.rows) lanes += std::ssize(row.lanes);
    notes.push_back(
        lanes == agents_->covering.agents()
            ? "Each agent is a thin line in its row, in the order of the first visits."
            : fmt::format(
                  "An even sample of {} agents is drawn as thin lines, in the order of the first visits.",
                  lanes));
    return notes;
  }

  void write_text(double x, double y, Anchor anchor, const char* colour, const std::string& text) {
    body_.line(R"(<text x="{:.2f}" y="{:.2f}" text-anchor="{}" fill="{}">{}</text>)", x, y,
               anchor == Anchor::start    ? "start"
               : anchor == Anchor::middle ? "middle"
                                          : "end",
               colour, xml_text(text));
    if (anchor == Anchor::start) right_ = std::max(right_, end_of(x, text));
  }

  void write_box(double x, double y, double width, double height, const char* colour) {
    body_.line(R"(<rect x="{:.2f}" y="{:.2f}" width="{:.2f}" height="{:.2f}" fill="{}"/>)", x, y, width,
               height, colour);
  }

  void draw_legend() {
    double x = margin;
    for (const auto& [colour, meaning] :
         {std::pair{visit_colour, "visit"}, std::pair{recovery_colour, "recovery before the next visit"}}) {
      write_box(x, y_ - 10, 12, 12, colour);
      write_text(x + 18, y_, Anchor::start, faint_colour, meaning);
      x = end_of(x + 36, meaning);
    }
    write_text(x, y_, Anchor::start, faint_colour, "slots \xe2\x86\x92");
  }

  void draw_axis() {
    y_ += 28;
    write_text(left_ - 2 * letter_width, y_, Anchor::end, faint_colour, "frequency");
    const std::int64_t step = round_step(end_of(letter_width, std::to_string(timeline_.slots)) / slot_width_ *
                                         (slot_width_ < 10 ? 2 : 1));
    for (std::int64_t slot = step; slot <= timeline_.slots; slot += step) {
      const double x = x_of(slot) - slot_width_ / 2;
      write_text(x, y_, Anchor::middle, faint_colour, std::to_string(slot));
      write_box(x - 0.5, y_ + 3, 1, 4, faint_colour);
    }
    y_ += 9;
  }

  void draw_row(const Timeline::Row& row) {
    constexpr double shared_height = 560;
    const double share = static_cast<double>(row.agents) / static_cast<double>(agents_->covering.agents());
    const double height = timeline_.has_row_per_agent
                              ? least_row_height
                              : std::max(least_row_height, std::round(share * shared_height));
    write_box(left_, y_, x_of(timeline_.slots) - left_, height, row_colour);
    write_text(margin, y_ + height / 2 + 4, Anchor::start, "black", name_of(row));
    write_text(left_ - 2 * letter_width, y_ + height / 2 + 4, Anchor::end, "black", frequency_of(row));
    const auto is_idle = [](const Timeline::Lane& lane) { return lane.visits.empty(); };
    if (timeline_.slots == all_slots_ && std::ssize(row.lanes) == row.agents &&
        std::all_of(row.lanes.begin(), row.lanes.end(), is_idle))
      write_text(left_ + 4, y_ + height / 2 + 4, Anchor::start, faint_colour, "not needed");
    const double lane_height = height / static_cast<double>(row.lanes.size());
    // All recoveries are one shape, so that no seams show between thin lanes.
    std::string recoveries;
    double y = y_;
    for (const Timeline::Lane& lane : row.lanes) {
      for (const auto [begin, end] : lane.recoveries)
        recoveries += outline(x_of(begin), y, x_of(end), y + lane_height);
      y += lane_height;
    }
    if (!recoveries.empty()) body_.line(R"(<path fill="{}" d="{}"/>)", recovery_colour, recoveries);
    y = y_;
    for (const Timeline::Lane& lane : row.lanes)
      draw_visits(lane, std::exchange(y, y + lane_height), lane_height);
    y_ += height + row_gap;
  }

  static std::string outline(double left, double top, double right, double bottom) {
    return fmt::format("M{0:.2f} {1:.2f}H{2:.2f}V{3:.2f}H{0:.2f}z", left, top, right, bottom);
  }

  // A visit is never too small to see, and wide ones do not run together.
  void draw_visits(const Timeline::Lane& lane, double y, double height) {
    if (lane.visits.empty()) return;
    const double inset = slot_width_ >= 6 ? 0.5 : std::min(0.0, slot_width_ / 2 - 1);
    std::string visits;
    for (const std::int64_t slot : lane.visits)
      visits += outline(x_of(slot) + inset, y, x_of(slot + 1) - inset, y + std::max(height, 1.5));
    const std::string name = agents_->name_of(lane.agent);
    body_.line(R"(<path fill="{}" d="{}"><title>{}agent {}, frequency {}</title></path>)", visit_colour,
               visits, name.empty() ? "" : xml_text(name) + ": ", lane.agent, frequency_of(lane));
  }

  const Agents* agents_;
  Timeline timeline_;
  std::int64_t prefix_slots_;
  std::int64_t all_slots_;
  double slot_width_;
  double left_ = 0;   // of the first slot
  double right_ = 0;  // of the longest text
  double y_ = 52;     // how far down the drawing has come
  std::string elements_;
  Output body_{elements_};
};

}  // namespace

std::string draw_schedule(const Agents& agents, const std::string& title, const Schedule& prefix,
                          const Schedule& schedule) {
  return Drawing(agents, prefix, schedule).draw(title);
}

}  // namespace pinmatch::io
