#include "tests/property/sample.h"

namespace pedigree::property {

std::ostream& operator<<(std::ostream& stream, const Sample& sample) {
  return stream << sample.text;
}

Sample anyProtocol(const std::string& name, Style style) {
  const std::size_t choices = style == Style::Plain ? 200 : 300;
  const auto byte = rc::gen::resize(rc::kNominalSize, rc::gen::arbitrary<std::uint8_t>());
  return *rc::gen::map(rc::gen::container<Choices>(choices, byte),
                       [=](const Choices& chosen) { return Sample{randomProtocol(chosen, name, style)}; });
}

Sample anyTimedProtocol() {
  return anyProtocol("P", Style::Timed);
}

Library validLibrary(const std::string& text) {
  Library library = readLibrary(text);
  if (hasErrors(library.diagnostics)) RC_DISCARD(render(library.diagnostics.front()));
  return library;
}

std::vector<Result> proveLast(const Library& library, const ProveOptions& options) {
  std::vector<Task> tasks;
  for (std::size_t goal = 0; goal < library.protocols.back().goals.size(); ++goal) {
    tasks.push_back({.protocol = library.protocols.size() - 1, .goal = goal});
  }
  std::vector<Result> results = prove(library, tasks, options);
  for (std::size_t i = 0; i < results.size(); ++i) {
    if (results[i].isInternalError) RC_FAIL(library.protocols.back().goals[i].name + ": " + results[i].explanation);
  }
  return results;
}

void note(const Goal& goal, const Result& result) {
  RC_LOG() << goal.name << ": " << toString(result.verdict) << " (" << toString(result.method) << ")\n";
}

}  // namespace pedigree::property
