#include "cli/sweeps/audit.hpp"

#include <fmt/format.h>

#include <utility>

#include "cli/flags/hints.hpp"
#include "cli/sweeps/lines.hpp"
#include "io/base/words.hpp"
#include "io/readers/agents.hpp"
#include "io/readers/json_input.hpp"

namespace pinmatch::cli {
namespace {

class Auditor {
 public:
  explicit Auditor(const Arguments& arguments)
      : visits_(arguments.visits), lines_(arguments), entry_(lines_.wait_for_entry()) {}

  void check(const io::BatchRecord& record) {
    std::string fault;
    const std::optional<Covering> covering = find_instance(record, fault);
    const bool has_proof = record.claim.schedule || record.claim.certificate;
    if (fault.empty() && has_proof)
      fault = covering ? verify(*covering, record.claim).fault : "the instance cannot be read";
    ++(has_proof || !fault.empty() ? audit_.checked : audit_.unchecked);
    if (!fault.empty() && audit_.invalid++ == 0)
      audit_.verification.fault = fmt::format("line {}: {}", record.line, fault);
  }

  Audit finish() {
    while (entry_) pass_over();
    if (audit_.checked == 0)
      audit_.verification.fault = "no result has a schedule or a certificate, so there is nothing to check";
    return audit_;
  }

 private:
  void pass_over() {
    if (!entry_->is_header) ++audit_.missing;
    entry_ = lines_.wait_for_entry();
  }

  // The elements of an array may share a line, and then their ids tell them apart.
  std::optional<Covering> find_instance(const io::BatchRecord& record, std::string& fault) {
    for (; entry_ && std::cmp_less_equal(entry_->line, record.line); pass_over()) {
      if (std::cmp_less(entry_->line, record.line)) continue;
      std::string id;
      std::optional<Covering> covering = read(id);
      if (id != record.id) continue;
      entry_ = lines_.wait_for_entry();
      return covering;
    }
    fault = "the input has no such instance, or the results are out of order";
    return std::nullopt;
  }

  std::optional<Covering> read(std::string& id) const {
    try {
      return io::read_entry(entry_->text, visits_, id);
    } catch (const InvalidInput&) {
      return std::nullopt;
    }
  }

  std::optional<std::int64_t> visits_;
  InstanceLines lines_;
  std::optional<io::BatchReader::Entry> entry_;
  Audit audit_;
};

}  // namespace

Results::Results(Input input)
    : source_(std::make_shared<io::Source>(io::Source::decode(std::move(input), tell_warning))) {}

bool Results::are_of_a_batch() const { return io::is_batch_output(source_->text()); }

bool Results::are_several() const {
  return io::trimmed(source_->text()).find('\n') != std::string_view::npos;
}

Claim Results::claim() const { return io::read_result(*source_); }

Audit Results::audit(const Arguments& arguments) const {
  Auditor auditor(arguments);
  for (std::string_view rest = source_->text(); !rest.empty();) {
    const std::string_view line = io::take_line(rest);
    if (io::trimmed(line).empty()) continue;
    std::optional<io::BatchRecord> record;
    try {
      record = io::read_batch_record(io::Source::from_text(std::string(line)));
    } catch (const ReadError& error) {
      source_->fail(source_->position_of(line), error.diagnostic.message);
    }
    auditor.check(*record);
  }
  return auditor.finish();
}

}  // namespace pinmatch::cli
