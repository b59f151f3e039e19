// The C interface: reading a result.
#include <algorithm>

#include "bindings/handles.hpp"

namespace pinmatch::bindings {
namespace {

// An empty one if the handle holds another kind, or is null.
template <class Kind>
const Kind& part_of(const pinmatch_result* handle) {
  static const Kind empty{};
  const Kind* held = handle == nullptr ? nullptr : std::get_if<Kind>(&handle->result);
  return held == nullptr ? empty : *held;
}

const Result& verdict_of(const pinmatch_result* handle) {
  if (handle == nullptr) return part_of<CoveringResult>(handle);
  return std::visit([](const Result& result) -> const Result& { return result; }, handle->result);
}

}  // namespace
}  // namespace pinmatch::bindings

using namespace pinmatch;
using namespace pinmatch::bindings;

int pinmatch_result_answer(const pinmatch_result* result) {
  const Answer answer = verdict_of(result).answer;
  return answer == Answer::yes ? PINMATCH_YES : answer == Answer::no ? PINMATCH_NO : PINMATCH_UNKNOWN;
}

double pinmatch_result_error_bound(const pinmatch_result* result) { return verdict_of(result).error_bound; }
const char* pinmatch_result_method(const pinmatch_result* result) {
  return verdict_of(result).method.c_str();
}
const char* pinmatch_result_reason(const pinmatch_result* result) {
  return verdict_of(result).reason.c_str();
}
double pinmatch_result_seconds(const pinmatch_result* result) { return verdict_of(result).seconds; }
int64_t pinmatch_result_margin(const pinmatch_result* result) { return part_of<MarginResult>(result).margin; }

int pinmatch_result_certificate(const pinmatch_result* result, int64_t* agents) {
  const std::optional<Certificate>& certificate = part_of<CoveringResult>(result).certificate;
  if (agents != nullptr) *agents = certificate ? certificate->agents : 0;
  if (!certificate) return PINMATCH_CERTIFICATE_NONE;
  return certificate->kind == Certificate::Kind::prefix ? PINMATCH_CERTIFICATE_PREFIX
         : certificate->kind == Certificate::Kind::dual ? PINMATCH_CERTIFICATE_DUAL
                                                        : PINMATCH_CERTIFICATE_DENSITY;
}

size_t pinmatch_result_list(const pinmatch_result* result, int list, int64_t* values, size_t capacity) {
  const auto copy = [&](const auto& own, int base = 0) {
    for (size_t i = 0; values != nullptr && i < std::min(capacity, own.size()); ++i)
      values[i] = static_cast<int64_t>(own[i]) + base;
    return own.size();
  };
  const auto& covering = part_of<CoveringResult>(result);
  const std::optional<Certificate>& prices = covering.certificate;
  switch (list) {
    case PINMATCH_LIST_SCHEDULE: return copy(covering.schedule);
    case PINMATCH_LIST_PREFIX: return copy(covering.prefix);
    case PINMATCH_LIST_MATCHING:
      return result == nullptr ? 0 : copy(part_of<MatchResult>(result).matching, result->base);
    case PINMATCH_LIST_WEIGHTS: return copy(part_of<SpectrumResult>(result).weights);
    case PINMATCH_LIST_FREQUENCY_PRICES: return prices ? copy(prices->frequency) : 0;
    case PINMATCH_LIST_FIRST_PRICES: return prices ? copy(prices->first) : 0;
    case PINMATCH_LIST_SECOND_PRICES: return prices ? copy(prices->second) : 0;
    default: return 0;
  }
}

void pinmatch_result_free(pinmatch_result* result) { delete result; }
