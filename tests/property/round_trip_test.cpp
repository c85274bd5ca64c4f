#include "core/notation/reader.h"
#include "core/notation/writer.h"
#include "core/result/json.h"
#include "core/spdl/reader.h"
#include "core/spdl/writer.h"
#include "tests/property/sample.h"

namespace pedigree::property {
namespace {

const ProveOptions threeRuns{.method = Method::Search, .timeLimit = 600, .maxRuns = 3, .jobs = 1};

std::string withComments(const std::string& text) {
  const std::vector<std::string> ends{"\n", "\n", "  # beside, with a \" and a {\n", "\n\n", "\n  # über\n"};
  std::string commented = "# First.\n\n";
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool isInside = text[i] == '\n' && text.compare(i + 1, 2, "  ") == 0;
    commented += isInside ? *rc::gen::elementOf(ends) : std::string(1, text[i]);
  }
  return commented + "# Last.\n";
}

RC_GTEST_PROP(RoundTrip, TheNotationIsWrittenAsItWasRead, ()) {
  const std::string text = withComments(anyProtocol("P", *rc::gen::element(Style::Plain, Style::Timed)).text);
  Diagnostics diagnostics;
  RC_ASSERT(write(readSource(text, diagnostics)) == text);
  RC_ASSERT(diagnostics.empty());
}

RC_GTEST_PROP(RoundTrip, ADamagedTextIsRefusedWithAPlaceOrElseSurvivesWriting, ()) {
  std::string text = anyProtocol().text;
  const auto place = *rc::gen::resize(rc::kNominalSize, rc::gen::inRange<std::size_t>(0, text.size()));
  const std::vector<std::string> slips{"", "\n", ",", "{", "}", "(", ")", "<", "^", "\"", "#", "A", "n1", " -> "};
  text.replace(place, *rc::gen::inRange<std::size_t>(0, 6), *rc::gen::elementOf(slips));
  RC_LOG() << text;
  const Library library = readLibrary(text);
  for (const Diagnostic& diagnostic : library.diagnostics) RC_ASSERT(diagnostic.place.line > 0);
  Diagnostics syntax;
  const std::string rewritten = write(readSource(text, syntax));
  if (hasErrors(syntax)) return;
  RC_ASSERT(write(readSource(rewritten, syntax)) == rewritten);
  RC_ASSERT(hasErrors(readLibrary(rewritten).diagnostics) == hasErrors(library.diagnostics));
}

RC_GTEST_PROP(RoundTrip, AStoredResultIsTheResultThatWasFound, ()) {
  const Sample sample = anyProtocol("P", *rc::gen::element(Style::Plain, Style::Timed));
  for (const Result& result : proveLast(validLibrary(sample.text), threeRuns)) {
    RC_ASSERT(readResult(writeResult(result)) == result);
  }
}

RC_GTEST_PROP(RoundTrip, AGoalHasAnAttackInSpdlExactlyIfItHasOneInTheNotation, ()) {
  Library original = validLibrary(anyProtocol().text);
  Protocol& protocol = original.protocols.back();
  RC_PRE(!protocol.goals.empty());
  protocol.goals = {
      protocol.goals[*rc::gen::resize(rc::kNominalSize, rc::gen::inRange<std::size_t>(0, protocol.goals.size()))]};
  Diagnostics refusals;
  const std::optional<std::string> text = writeSpdl({&protocol}, refusals);
  RC_PRE(text.has_value());
  RC_LOG() << *text;
  const Library translated = readSpdl(*text, "p.spdl");
  RC_ASSERT(!hasErrors(translated.diagnostics));
  RC_ASSERT(proveLast(translated, threeRuns).at(0).attack.has_value() ==
            proveLast(original, threeRuns).at(0).attack.has_value());
}

}  // namespace
}  // namespace pedigree::property
