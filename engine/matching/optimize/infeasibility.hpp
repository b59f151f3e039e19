// The certificate of a goal that the relaxation refutes.
#pragma once

#include "engine/matching/optimize/root.hpp"

namespace pinmatch::engine {

// For a root whose solve() has returned false.
MatchCertificate certify_infeasibility(const Model& model, Root& root);

}  // namespace pinmatch::engine
