// The readers. Each returns what it has read, and its warnings and guesses.
#include "graphs.hpp"
#include "io/base/questions.hpp"

namespace pinmatch::python {
namespace {

using Columns = std::map<std::string, std::string>;

std::string with_hint(const Diagnostic& diagnostic) {
  std::string text = to_string(diagnostic);
  switch (diagnostic.setting) {
    case Diagnostic::Setting::visits: return text + " (see visits=)";
    case Diagnostic::Setting::sides: return text + " (see bipartite=)";
    case Diagnostic::Setting::scale: return text + " (see scale= and round=)";
    case Diagnostic::Setting::target: return text + " (see target=)";
    case Diagnostic::Setting::format: return text + " (see format=)";
    case Diagnostic::Setting::columns: return text + " (see columns=)";
    default: return text;
  }
}

template <class Reader>
nb::tuple read_by(Reader reader, const nb::bytes& bytes, const std::string& name, ReadOptions options) {
  std::vector<Diagnostic> diagnostics;
  options.warn = [&](const Diagnostic& diagnostic) { diagnostics.push_back(diagnostic); };

  try {
    auto read = without_gil([&] { return reader(input_of(bytes, name), options); });
    nb::list remarks;
    for (const Diagnostic& diagnostic : diagnostics)
      remarks.append(nb::make_tuple(text_of(with_hint(diagnostic)), diagnostic.is_guess));
    return nb::make_tuple(std::move(read), remarks);
  } catch (const ReadError& error) {
    throw InvalidInput(with_hint(error.diagnostic));
  }
}

}  // namespace

void define_reading(nb::module_& module) {
  const auto optional = nb::arg().none();
  module.def("read_file", [](const nb::bytes& path) {
    const std::string name(path.c_str(), path.size());
    const Input input = without_gil([&] { return read_file(name); });
    return nb::bytes(input.bytes.data(), input.bytes.size());
  });
  module.def(
      "read_agents",
      [](const nb::bytes& bytes, const std::string& name, const std::string& format, const Columns& columns,
         std::optional<std::int64_t> visits) {
        return read_by(read_agents, bytes, name, {{}, format, columns, visits});
      },
      nb::arg(), nb::arg(), nb::arg(), nb::arg(), optional);
  module.def("read_rn3dm", [](const nb::bytes& bytes, const std::string& name) {
    const auto reader = [](Input input, const ReadOptions& options) {
      return read_rn3dm(std::move(input), options).numbers();
    };
    return read_by(reader, bytes, name, {});
  });
  module.def(
      "read_graph",
      [](const nb::bytes& bytes, const std::string& name, const std::string& format, const Columns& columns,
         std::optional<bool> bipartite, std::int64_t scale, bool round, std::array<bool, 3> asked) {
        using Sides = ReadOptions::Sides;
        const ReadOptions::Parts parts{asked[0], asked[1], asked[2]};
        const Sides sides = !bipartite ? Sides::by_format : *bipartite ? Sides::bipartite : Sides::general;
        const auto reader = [](Input input, const ReadOptions& options) {
          return Graph{std::make_shared<GraphFile>(read_graph(std::move(input), options)), true,
                       options.scale};
        };
        return read_by(reader, bytes, name,
                       {{}, format, columns, {}, io::values_for(parts), sides, scale, round, parts});
      },
      nb::arg(), nb::arg(), nb::arg(), nb::arg(), optional, nb::arg(), nb::arg(), nb::arg());
}

}  // namespace pinmatch::python
