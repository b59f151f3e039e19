// A context of the C interface, and handles that free themselves.
#pragma once

#include <gtest/gtest.h>

#include <memory>

#include "pinmatch/pinmatch.h"
#include "support/oracles.hpp"

namespace pinmatch::test {

using Longs = std::vector<std::int64_t>;

template <class Handle>
using Owned = std::unique_ptr<Handle, void (*)(Handle*)>;

class CInterface : public testing::Test {
 protected:
  CInterface() { pinmatch_context_new(&context_); }
  ~CInterface() override { pinmatch_context_free(context_); }

  Owned<pinmatch_covering> covering(const Longs& frequencies, const Longs& counts = {},
                                    std::int64_t visits = 2) {
    pinmatch_covering* made = nullptr;
    EXPECT_EQ(pinmatch_covering_new(context_, frequencies.size(), frequencies.data(),
                                    counts.empty() ? nullptr : counts.data(), visits, &made),
              PINMATCH_OK);
    return {made, pinmatch_covering_free};
  }

  template <class Call, class... Arguments>
  Owned<pinmatch_result> ask(Call call, Arguments... arguments) {
    pinmatch_result* result = nullptr;
    EXPECT_EQ(call(context_, arguments..., &result), PINMATCH_OK);
    EXPECT_STREQ(pinmatch_message(context_), "");
    return {result, pinmatch_result_free};
  }

  static Longs list(const Owned<pinmatch_result>& result, int which) {
    Longs values(pinmatch_result_list(result.get(), which, nullptr, 0));
    pinmatch_result_list(result.get(), which, values.data(), values.size());
    return values;
  }

  void expect_refusal(pinmatch_status status, const char* part) {
    EXPECT_EQ(status, PINMATCH_INVALID_INPUT);
    EXPECT_PRED2(contains, pinmatch_message(context_), part);
  }

  pinmatch_context* context_ = nullptr;
};

}  // namespace pinmatch::test
