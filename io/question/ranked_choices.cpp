// A sheet of ranked choices: a row for each person, with the first choice, the second, and so on. Each choice
// is an edge, whose cost is its rank.
#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <memory>
#include <unordered_map>

#include "io/question/layouts.hpp"
#include "io/readers/look_alikes.hpp"
#include "io/readers/name_table.hpp"

namespace pinmatch::io {
namespace {

struct RankHeading {
  std::int64_t rank = 0;
  bool says_choice = false;  // "2nd" and "priority 2" could head costs too
};

// As in "choice 1", "1st", "Second choice", "pref_3" and "Project choice #2". The rank is 0 in any other.
RankHeading rank_heading(std::string_view heading) {
  constexpr std::array ordinals{"first",   "second", "third", "fourth", "fifth",    "sixth",
                                "seventh", "eighth", "ninth", "tenth",  "eleventh", "twelfth"};
  std::string spaced;
  for (const char c : lower_case(heading)) {
    const bool is_letter = c >= 'a' && c <= 'z';
    if (!spaced.empty() && is_digit(c) != is_digit(spaced.back())) spaced += ' ';
    spaced += is_letter || is_digit(c) ? c : ' ';
  }
  std::vector<std::string_view> words;
  split_words(spaced, spaced.size(), words);
  RankHeading found;
  bool says_rank = false;
  bool is_ordinal = false;
  for (const std::string_view word : words) {
    const auto* const ordinal = std::ranges::find(ordinals, word);
    if (ordinal != ordinals.end() || is_digit(word.front())) {
      if (found.rank != 0) return {};
      found.rank = ordinal != ordinals.end() ? ordinal - ordinals.begin() + 1 : read_whole(word).value;
    }
    found.says_choice =
        found.says_choice || is_one_of(word, {"choice", "wish", "pick", "wahl", "wunsch", "choix"});
    says_rank = says_rank || is_one_of(word, {"preference", "pref", "priority", "prio", "rank"});
    is_ordinal = is_ordinal || (ordinal != ordinals.end() && words.size() == 1) ||
                 (is_one_of(word, {"st", "nd", "rd", "th"}) && words.size() == 2);
  }
  return found.says_choice || says_rank || is_ordinal ? found : RankHeading{};
}

struct ChoiceLayout {
  PlaceList choices;  // by rank
  bool says_choice = false;
};

// It has no choices unless the ranks count up from 1. Headings that say "choice" may skip a few, whose places
// are then past the end of every row.
ChoiceLayout find_ranks(const std::vector<std::string>& headings) {
  std::map<std::int64_t, std::size_t> places;
  ChoiceLayout layout;
  for (std::size_t place = 0; place < headings.size(); ++place) {
    const RankHeading heading = rank_heading(headings[place]);
    if (heading.rank == 0) continue;
    if (!places.emplace(heading.rank, place).second) return {};
    layout.says_choice = layout.says_choice || heading.says_choice;
  }
  if (places.size() < 2 || places.size() == headings.size() || places.begin()->first != 1 ||
      places.rbegin()->first > (layout.says_choice ? 2 : 1) * std::ssize(places))
    return {};
  layout.choices.assign(static_cast<std::size_t>(places.rbegin()->first), SIZE_MAX);
  for (const auto& [rank, place] : places) layout.choices[static_cast<std::size_t>(rank - 1)] = place;
  return layout;
}

// Empty if there is none. A column with gaps has its numbers as 7.0 once it has been through pandas.
std::string choice_in(std::string_view cell) {
  if (is_missing(cell) || cell == "nan" || cell == "NaN") return {};
  return cell.ends_with(".0") ? number_key(cell) : std::string(cell);
}

// A row of choices has each at most once, and no fractions.
bool could_be_costs_only(const Sample& sample, const PlaceList& places) {
  for (std::size_t row = 1; row < sample.rows.size(); ++row) {
    for (auto place = places.begin(); place != places.end(); ++place) {
      const std::string cell = choice_in(sample.cell(row, *place));
      if (!cell.empty() &&
          (!is_plain_number(cell) || std::any_of(places.begin(), place, [&](std::size_t other) {
            return choice_in(sample.cell(row, other)) == cell;
          })))
        return true;
    }
  }
  return false;
}

// The one headed as names, or else the first that is not a form's time or address.
std::size_t place_of_people(const std::vector<std::string>& headings, const PlaceList& choices) {
  std::pair<int, std::size_t> best{4, 0};
  for (std::size_t place = 0; place < headings.size(); ++place) {
    if (std::ranges::count(choices, place) > 0) continue;
    const Heading kind = kind_of_heading(headings[place]);
    const bool is_aside =
        kind == Heading::remark || headings[place].empty() ||
        is_one_of(bare_heading(headings[place]), {"timestamp", "date", "time", "unnamed:0", "emailaddress"});
    best = std::min(best, {kind == Heading::names || kind == Heading::thing ? 0
                           : is_aside                                       ? 3
                           : kind == Heading::index                         ? 1
                                                                            : 2,
                           place});
  }
  return best.second;
}

class ChoiceReader {
 public:
  ChoiceReader(const Source& source, Table& table, PlaceList choices, Sides sides)
      : source_(&source),
        table_(&table),
        choices_(std::move(choices)),
        tables_(GraphTables::with_numbers(source.name(), is_general(sides), {})) {
    const std::vector<std::string>& headings = table.headings();
    names_ = {place_of_people(headings, choices_)};
    if (!headings.empty() && kind_of_heading(headings[names_.front()]) == Heading::name_part) names_.clear();
    for (std::size_t place = 0, is_joined = names_.empty() ? 1 : 0; place < headings.size(); ++place) {
      if (is_joined != 0 && kind_of_heading(headings[place]) == Heading::name_part &&
          std::ranges::count(choices_, place) == 0)
        names_.push_back(place);
      if (std::ranges::count(choices_, place) + std::ranges::count(names_, place) == 0 && !tables_.is_general)
        tables_.left.push_back({headings[place], Column::Role::index, {}, false, place});
    }
    tables_.edges.front() = {"rank", Column::Role::cost, Column::Fit::own, false, 2};
    tables_.end_headings = {headings.empty() || headings[names_.front()].empty() || names_.size() > 1
                                ? "name"
                                : headings[names_.front()],
                            "choice"};
    tables_.header_line = table.line();
  }

  GraphTables read() && {
    if (tables_.is_general)
      source_->fail("a sheet of choices has two sides, those who choose and what they choose",
                    Setting::sides);
    while (table_->next_row()) read_row();
    if (lines_.empty())
      source_->fail_on(table_->line(), "there are no rows under the header; is the file cut short?");
    chosen_.flush();
    chosen_.warn_of_look_alikes(*source_);
    tables_.ends[1] = chosen_.take_numbers();
    tables_.vertices = {people_.size(), chosen_.names().size()};
    tables_.vertex_label = [names = std::make_shared<std::array<NameList, 2>>(
                                std::array{std::move(people_), chosen_.take_names()})](std::int64_t vertex) {
      const std::int64_t left = (*names)[0].size();
      return Label{std::string(vertex < left ? (*names)[0][vertex] : (*names)[1][vertex - left]), false};
    };
    return std::move(tables_);
  }

 private:
  std::string_view cell(std::size_t place) const {
    return place < table_->row().size() ? table_->row()[place] : std::string_view();
  }

  void read_row() {
    const std::int64_t line = table_->line();
    std::string name;
    for (const std::size_t place : names_)
      name.append(name.empty() || cell(place).empty() ? "" : " ").append(cell(place));
    if (name.empty()) source_->fail_on(line, "the row has no name");
    if (const auto [earlier, is_new] = lines_.emplace(name, line); !is_new)
      source_->fail_on(line,
                       fmt::format("{} is listed twice; it is on line {} too, so keep the row that counts",
                                   in_quotes(name), earlier->second));
    std::unordered_map<std::string, std::size_t> ranks;
    for (std::size_t rank = 1; rank <= choices_.size(); ++rank) {
      const std::string choice = choice_in(cell(choices_[rank - 1]));
      if (choice.empty()) continue;
      if (const auto [earlier, is_new] = ranks.emplace(choice, rank); !is_new) {
        source_->warn_on(line, fmt::format("{} has chosen {} twice, and it counts as choice {}",
                                           in_quotes(name), in_quotes(choice), earlier->second));
        continue;
      }
      tables_.lines.note(tables_.entries++, line);
      tables_.ends[0].push_back(static_cast<std::int32_t>(people_.size()));
      chosen_.add(choice, line);
      tables_.edges.front().cells.add(std::to_string(rank));
    }
    people_.add(name);
    for (Column& column : tables_.left) column.cells.add(cell(column.place));
  }

  const Source* source_;
  Table* table_;
  PlaceList choices_;
  PlaceList names_;
  GraphTables tables_;
  NameList people_;
  std::unordered_map<std::string, std::int64_t> lines_;  // of each person
  NameTable chosen_;
};

}  // namespace

bool heads_ranks(const std::vector<std::string>& headings) { return !find_ranks(headings).choices.empty(); }

std::optional<GraphTables> read_choices(const Source& source, const Sample& sample,
                                        const ReadOptions& options) {
  const bool is_told = options.format == "choices";
  Sample::Row headings = sample.rows.front();
  if (sample.lacks_corner()) headings.emplace(headings.begin());
  ChoiceLayout layout = find_ranks(headings);
  if (!is_told && layout.choices.empty()) return std::nullopt;
  const auto has_no_words = [&](std::size_t place) {
    return sample.all_in(place, 1, [](std::string_view cell) { return !is_text(cell); });
  };
  if (!is_told && std::ranges::all_of(layout.choices, has_no_words)) {
    if (!layout.says_choice && could_be_costs_only(sample, layout.choices)) return std::nullopt;
    if (!layout.says_choice || could_be_costs_only(sample, layout.choices))
      source.fail(sample.start, "the numbers under these headings could be what is chosen, or costs",
                  Setting::choices);
  }
  const Heading corner = kind_of_heading(sample.cell(0, 0));
  const bool has_header = !layout.choices.empty() || sample.cell(0, 0).empty() || corner == Heading::names ||
                          corner == Heading::thing || corner == Heading::index;
  Table table = Table::of_sample(source, sample, {}, {}, has_header);
  // People list as many choices as they like.
  constexpr std::size_t most_unheaded_choices = 1000;
  if (!has_header) table.widen(most_unheaded_choices + 1);
  table.allow_short_rows();
  for (std::size_t place = 1, end = layout.choices.empty() ? table.width() : 0; place < end; ++place)
    layout.choices.push_back(place);
  GraphTables tables = ChoiceReader(source, table, std::move(layout.choices), options.sides).read();
  if (is_told && !has_header)
    source.note_guess(
        "read with no header; if the first row is one, head its columns name, choice 1, choice 2 and so on",
        Setting::none);
  note_reading(source, options,
               fmt::format("the ranked choices of {} among {}, with each rank as its cost",
                           tables.vertices[0], tables.vertices[1]),
               Setting::format);
  return tables;
}

}  // namespace pinmatch::io
