#include "cli/sweeps/record.hpp"

#include <fmt/format.h>

#include <endian.h>

#include <bit>
#include <cstring>

#include "cli/flags/hints.hpp"
#include "engine/covering/margin.hpp"
#include "io/base/words.hpp"
#include "io/readers/batch_entry.hpp"
#include "io/writers/json_results.hpp"

namespace pinmatch::cli {
namespace {

constexpr std::size_t ending_size = 20;

// Stored records depend on every detail of this hash and of what goes into it.
class Hash {
 public:
  explicit Hash(std::uint64_t state) : state_(state) {}

  Hash& add(std::uint64_t word) {
    state_ = (std::rotl(state_, 27) ^ word) * 0x9e3779b97f4a7c15 + 1;
    return *this;
  }

  Hash& add(std::int64_t number) { return add(static_cast<std::uint64_t>(number)); }

  Hash& add(std::string_view text) {
    add(std::uint64_t{text.size()});
    for (; text.size() >= 8; text.remove_prefix(8)) add(word_of(text.data(), 8));
    return text.empty() ? *this : add(word_of(text.data(), text.size()));
  }

  Hash& add(const Covering& covering) {
    add(covering.visits()).add(covering.switch_after());
    for (const auto [frequency, count] : covering.runs()) add(frequency).add(count);
    if (covering.switch_after() == 0) return *this;
    for (const auto [frequency, count] : covering.later_runs()) add(frequency).add(count);
    return *this;
  }

  std::uint64_t state() const { return state_; }

  // The end of a record, whose text until here is added.
  std::array<char, ending_size> ending(std::string_view body) {
    add(body).add(std::uint64_t{0});
    std::array<char, ending_size> text{',', '"', 'c', 'h', 'e', 'c', 'k', '"', ':', '"'};
    for (std::size_t i = 0; i < 8; ++i) text[10 + i] = "0123456789abcdef"[state_ >> (60 - 4 * i) & 15U];
    text[18] = '"';
    text[19] = '}';
    return text;
  }

 private:
  static std::uint64_t word_of(const char* bytes, std::size_t size) {
    std::uint64_t word = 0;
    std::memcpy(&word, bytes, size);
    return le64toh(word);
  }

  std::uint64_t state_;
};

// Those that can change a record. --visits is part of the instance.
std::uint64_t hash_of_options(const Arguments& arguments) {
  const Options& options = arguments.options;
  const std::uint64_t flags =
      (options.witness ? 1U : 0U) | (arguments.margin ? 2U : 0U) | (arguments.stats ? 4U : 0U);
  return Hash(0)
      .add(flags)
      .add(static_cast<std::uint64_t>(options.method))
      .add(options.seed)
      .add(std::bit_cast<std::uint64_t>(options.error))
      .add(std::bit_cast<std::uint64_t>(options.time_limit))
      .add(arguments.asked_memory_limit)
      .state();
}

std::string start_of(engine::Items::Item line) { return fmt::format(R"({{"line":{},)", line.number); }

}  // namespace

Recorder::Recorder(const Arguments& arguments)
    : arguments_(&arguments), options_hash_(hash_of_options(arguments)) {}

void Recorder::write(engine::Items::Item line, engine::Yield& yield,
                     const engine::BatchSolver& solver) const {
  Hash hash(options_hash_);
  std::string id;
  CoveringWithMargin result;
  std::string error;
  try {
    const Covering covering = io::read_entry(line.bytes, arguments_->visits, id);
    static_cast<CoveringResult&>(result) = solver.solve(covering);
    if (arguments_->margin) {
      Options alone = solver.options;
      alone.threads = 1;
      result = engine::add_margin(std::move(result), covering, alone);
    }
    hash.add(covering).add(id);
  } catch (const ReadError& fault) {
    error = with_hint(fault.diagnostic);
  } catch (const InvalidInput& invalid) {
    error = invalid.what();
  }
  std::string& text = yield.text;
  const std::size_t begin = text.size();
  io::Output output(text);
  io::JsonLine json(output);
  json.number("line", static_cast<std::int64_t>(line.number));
  if (!error.empty()) json.text("error", error);
  if (!id.empty()) json.raw("id", io::escaped_json(id));
  if (error.empty()) {
    arguments_->margin ? io::write_keys(json, result)
                       : io::write_keys(json, static_cast<const CoveringResult&>(result));
    if (arguments_->stats) io::write_stats(json, result);
    yield.tally.count(arguments_->margin && !result.margin ? Answer::unknown : result.answer);
  } else {
    hash.add(arguments_->visits.value_or(0)).add(io::trimmed(line.bytes));
    ++yield.tally.errors;
  }
  const auto ending = hash.ending(std::string_view(text).substr(begin));
  text.append(ending.data(), ending.size()).push_back('\n');
}

std::optional<engine::Tally> Recorder::recognize(engine::Items::Item line, std::string_view record) const {
  const std::string start = start_of(line);

  if (!record.starts_with(start) || record.size() < start.size() + ending_size) return std::nullopt;
  const std::string_view body = record.substr(0, record.size() - ending_size);
  std::string_view keys = body.substr(start.size());
  Hash hash(options_hash_);
  engine::Tally tally;
  if (keys.starts_with(R"("error":)")) {
    hash.add(arguments_->visits.value_or(0)).add(io::trimmed(line.bytes));
    ++tally.errors;
  } else {
    std::string id;
    try {
      const Covering covering = io::read_entry(line.bytes, arguments_->visits, id);
      hash.add(covering).add(id);
    } catch (const InvalidInput&) {
      return std::nullopt;
    }
    // 1.0.0 left some characters of an id unescaped.
    if (!id.empty() &&
        !keys.substr(std::min(keys.size(), std::string_view(R"("id":)").size())).starts_with(id))
      id = io::escaped_json(id);
    if (!id.empty())
      keys.remove_prefix(std::min(keys.size(), id.size() + std::string_view(R"("id":,)").size()));
    const bool is_unknown = keys.starts_with(R"("answer":"unknown")") ||
                            (arguments_->margin && keys.find(R"("margin":null)") != std::string_view::npos);
    tally.count(is_unknown                              ? Answer::unknown
                : keys.starts_with(R"("answer":"yes")") ? Answer::yes
                                                        : Answer::no);
  }
  const auto ending = hash.ending(body);
  return record.ends_with({ending.data(), ending.size()}) ? std::optional(tally) : std::nullopt;
}

bool Recorder::could_begin(engine::Items::Item line, std::string_view start) const {
  if (start.ends_with(R"("})") &&
      start.substr(start.size() - std::min(start.size(), ending_size)).starts_with(R"(,"check":)"))
    return recognize(line, start).has_value();
  constexpr std::array keys{R"("answer":)", R"("id":)", R"("error":)"};
  return std::any_of(keys.begin(), keys.end(), [&](const char* key) {
    const std::string own = start_of(line) + key;
    return start.starts_with(own) || own.starts_with(start);
  });
}

}  // namespace pinmatch::cli
