// What is written on the edges. The question decides what it must be: a weight has to be a whole number, a
// colour can be any label, and for a plain perfect matching it is only carried along.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "io/base/numbers.hpp"
#include "io/base/words.hpp"
#include "io/readers/cost_column.hpp"
#include "io/readers/source.hpp"

namespace pinmatch::io {

// A name or a value as the file has it.
struct Label {
  std::string text;
  bool is_number;  // then the text is a JSON number

  static Label of(std::int64_t number) { return {std::to_string(number), true}; }
};

class EdgeValues {
 public:
  enum class Meaning { none, weight, long_weight, colour, parts };

  EdgeValues(Meaning meaning, std::int64_t scale, bool rounds, ReadOptions::Parts parts = {})
      : meaning_(meaning), scale_(scale), rounds_(rounds), parts_(parts) {}

  Meaning meaning() const { return meaning_; }
  void expect(std::size_t edges);

  // Whether a cell of a table is no edge: infinite, or missing.
  static bool forbids(std::string_view text) {
    return (text.empty() || !is_digit(text.back())) && (is_infinity(text) || is_missing(text));
  }

  // The value of the graph's next edge, which is 1 if values have no meaning. The first insists on a number,
  // whatever the meaning.
  std::int64_t read_number(const Source& source, std::size_t position, std::string_view text);
  std::int64_t read_label(const Source& source, std::size_t position, std::string_view text);

  // In a format with one kind of cell for all questions: any label as a colour, and otherwise a number.
  std::int64_t read_cell(const Source& source, std::size_t position, std::string_view text) {
    return meaning_ == Meaning::colour ? read_label(source, position, text)
                                       : read_number(source, position, text);
  }

  // With Meaning::parts, for an edge with cells of their own. It must have a colour if an earlier one had.
  std::int64_t read_parts(const Source& source, std::size_t position, std::string_view cost,
                          std::string_view weight, std::optional<std::string_view> colour);

  // For such an edge without a cell for its colour. Nothing if the question needs none.
  std::optional<std::string_view> number_as_colour(const Source& source, std::size_t position,
                                                   std::string_view text);

  // For a cell of a table, with its row's colour.
  std::int64_t read_cell(const Source& source, std::size_t position, std::string_view text,
                         std::string_view colour);

  const ReadOptions::Parts& parts() const { return parts_; }
  void give_parts_to(Multigraph& graph);

  // For a next edge that has the value of the one before.
  std::int64_t repeat(std::int64_t value);

  // For a loop, whose value never matters.
  static void check_number(const Source& source, std::size_t position, std::string_view text);

  // As GraphFile::counts().
  Counts counts(const std::vector<std::pair<std::string, std::int64_t>>& by_name,
                const std::function<void(const Diagnostic&)>& warn) const;

  Label label(std::size_t edge, std::int64_t value) const;
  Label colour_label(std::int64_t value) const;
  bool suits(std::size_t edges) const { return meaning_ != Meaning::none || by_edge_.size() == edges; }

  // Long weights are plain digits, which are kept as colours. These are their texts and values.
  const std::map<std::string, std::int64_t, std::less<>>& colours() const { return colours_; }

 private:
  std::string listed_colours() const;
  std::int64_t keep(std::string_view text);
  std::int64_t read_weight(const Source& source, std::size_t position, std::string_view text) const;
  std::int64_t code_of(const Source& source, std::size_t position, std::string_view text);
  std::int64_t look_up_code(const Source& source, std::size_t position, std::string_view text);

  Meaning meaning_;
  std::int64_t scale_;
  bool rounds_;
  ReadOptions::Parts parts_;  // which the graph has
  CostColumn costs_;
  std::vector<std::int64_t> colour_codes_;
  bool has_warned_of_nan_ = false;
  std::string texts_;  // each ends in a zero byte; the value of a colour is its offset in this
  std::vector<std::int64_t> by_edge_;  // such offsets, if values have no meaning
  std::map<std::string, std::int64_t, std::less<>> colours_;
  // The codes of colours of up to seven bytes, by those bytes and their number. A search of the map mostly
  // mispredicts its branches.
  std::array<std::pair<std::uint64_t, std::int64_t>, 32> recent_codes_{};
  std::map<std::string, std::string> spellings_;  // of the colours, by their loose keys
};

}  // namespace pinmatch::io
