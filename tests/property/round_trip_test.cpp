#include <sstream>

#include "core/notation/reader.h"
#include "core/notation/writer.h"
#include "core/result/json.h"
#include "core/spdl/reader.h"
#include "core/spdl/writer.h"
#include "tests/property/sample.h"

namespace pedigree::property {
namespace {

// The writer breaks a long goal about steps into lines.
bool hasGoalToWrap(const std::string& text) {
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("  goal") && line.size() > 116) return true;
  }
  return false;
}

std::string withComments(const std::string& text) {
  const std::vector<std::string> ends{"\n", "\n", "  # beside, with a \" and a {\n", "\n\n", "\n  # über\n"};
  std::string commented = "# First.\n\n";
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool isInside = text[i] == '\n' && text.compare(i + 1, 2, "  ") == 0;
    commented += isInside ? *rc::gen::elementOf(ends) : std::string(1, text[i]);
  }
  return commented + "# Last.\n";
}

TEST(RoundTrip, TheNotationIsWrittenAsItWasRead) {
  checkProperty({{"texts", 100}}, [](Tally& tally) {
    const Sample sample = anyProtocolOfAnyStyle();
    RC_PRE(!hasGoalToWrap(sample.text));
    const std::string text = withComments(sample.text);
    Diagnostics diagnostics;
    RC_ASSERT(write(readSource(text, diagnostics)) == text);
    RC_ASSERT(diagnostics.empty());
    ++tally["texts"];
  });
}

TEST(RoundTrip, ADamagedTextIsRefusedWithAPlaceOrElseSurvivesWriting) {
  checkProperty({{"refusals", 40}, {"rewritings", 4}}, [](Tally& tally) {
    std::string text = anyProtocolOfAnyStyle().text;
    const std::size_t place = anyBelow(text.size());
    const std::vector<std::string> slips{"", "\n", ",", "{", "}", "(", ")", "<", "^", "\"", "#", "A", "n1", " -> "};
    text.replace(place, *rc::gen::inRange<std::size_t>(0, 6), *rc::gen::elementOf(slips));
    RC_LOG() << text;
    const Library library = readLibrary(text);
    for (const Diagnostic& diagnostic : library.diagnostics) RC_ASSERT(diagnostic.place.line > 0);
    Diagnostics syntax;
    const std::string rewritten = write(readSource(text, syntax));
    ++tally[hasErrors(syntax) ? "refusals" : "rewritings"];
    if (hasErrors(syntax)) return;
    RC_ASSERT(write(readSource(rewritten, syntax)) == rewritten);
    RC_ASSERT(hasErrors(readLibrary(rewritten).diagnostics) == hasErrors(library.diagnostics));
  });
}

TEST(RoundTrip, AStoredResultIsTheResultThatWasFound) {
  checkProperty({{"proofs", 110}, {"attacks", 150}}, [](Tally& tally) {
    const Sample sample = anyProtocolOfAnyStyle();
    for (const Result& result : proveLast(validLibrary(sample.text), searchUpTo(3))) {
      RC_ASSERT(readResult(writeResult(result)) == result);
      if (result.verdict == Verdict::Proved) ++tally["proofs"];
      if (result.attack) ++tally["attacks"];
    }
  });
}

TEST(RoundTrip, AGoalHasAnAttackInSpdlExactlyIfItHasOneInTheNotation) {
  checkProperty({{"proofs", 25}, {"attacks", 20}}, [](Tally& tally) {
    Library original = validLibrary(anyProtocol().text);
    Protocol& protocol = original.protocols.back();
    RC_PRE(!protocol.goals.empty());
    protocol.goals = {protocol.goals[anyBelow(protocol.goals.size())]};
    Diagnostics refusals;
    const std::optional<std::string> text = writeSpdl({&protocol}, refusals);
    RC_PRE(text.has_value());
    RC_LOG() << *text;
    const Library translated = readSpdl(*text, "p.spdl");
    RC_ASSERT(!hasErrors(translated.diagnostics));
    const Result result = proveLast(original, searchUpTo(3)).at(0);
    RC_ASSERT(proveLast(translated, searchUpTo(3)).at(0).attack.has_value() == result.attack.has_value());
    if (result.verdict == Verdict::Proved) ++tally["proofs"];
    if (result.attack) ++tally["attacks"];
  });
}

}  // namespace
}  // namespace pedigree::property
