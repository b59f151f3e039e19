#include "cli/flags/hints.hpp"

#include "cli/terminal/failure.hpp"
#include "io/question/question.hpp"

namespace pinmatch::cli {

std::string with_hint(const Diagnostic& diagnostic) { return io::with_hint(diagnostic, io::Spelling::flag); }

void tell_warning(Diagnostic diagnostic) {
  diagnostic.message.insert(0, diagnostic.is_guess ? "note: " : "warning: ");
  tell(with_hint(diagnostic));
}

}  // namespace pinmatch::cli
