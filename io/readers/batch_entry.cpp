#include "io/readers/batch_entry.hpp"

#include "io/base/numbers.hpp"
#include "io/base/words.hpp"
#include "io/readers/agents.hpp"

namespace pinmatch::io {

Covering read_entry(std::string_view entry, std::optional<std::int64_t> visits, std::string& id) {
  if (entry.starts_with('\n')) {
    take_line(entry);
    id = take_line(entry);
    const std::string_view own_visits = take_line(entry);
    if (const std::string_view fault = take_line(entry); !fault.empty())
      throw InvalidInput(std::string(fault));
    if (!own_visits.empty()) {
      const std::optional<std::int64_t> own = read_visits_word(own_visits);
      if (!own) throw InvalidInput(in_quotes(own_visits) + " is not a number of visits");
      if (visits && visits != own)
        throw ReadError({{},
                         0,
                         "the row's visits differ from the number that was asked for; leave out one of them",
                         Setting::visits});
      visits = own;
    }
  }
  return read_instance_line(Source::from_line(entry), visits, id);
}

}  // namespace pinmatch::io
