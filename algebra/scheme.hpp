// The ways to take the determinants of a family of matrices at many points. All give the same field elements.
#pragma once

namespace pinmatch::algebra {

enum class Scheme {
  lanes,    // one point in each SIMD lane
  blocked,  // one matrix at a time, with lanes and perhaps threads inside it
  pencil,   // the same, and all points of one axis from one characteristic polynomial
};

}  // namespace pinmatch::algebra
