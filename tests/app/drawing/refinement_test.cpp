#include <gmock/gmock.h>

#include "app/drawing/derivation_graph.h"
#include "app/drawing/diagram_text.h"
#include "app/drawing/image_file.h"
#include "app/drawing/report.h"
#include "app/drawing/run_chart.h"
#include "core/input/load.h"
#include "core/text/bundled.h"

namespace pedigree::gui {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

Library lessonOf(const std::string& name) {
  return readLibrary(std::string(bundledText("derivations/" + name + ".pdg").value()));
}

Protocol withArrow(const std::string& arrow) {
  return readLibrary("protocol P[A, B] {\n A: new x\n " + arrow + "\n}").protocols.at(0);
}

TEST(RefinementCharts, EachKindOfArrowLooksDifferentInEachFormat) {
  const std::vector<std::string> arrows{"A -> B: x",
                                        "A ->* B: x",
                                        "A *-> B: x",
                                        "A *->* B: x",
                                        "A *-> B under x: x",
                                        "A ~> B: x",
                                        "A ~> B: authorise x",
                                        "A ~> B: authenticate x",
                                        "A ~> B: authenticate x unless x leaks"};
  std::set<std::string> looks;
  for (const std::string& arrow : arrows) {
    const Protocol protocol = withArrow(arrow);
    looks.insert({toSvg(drawRun(protocol).layout.picture), toTikz(protocol), toMermaid(protocol)});
  }
  EXPECT_EQ(looks.size(), 3 * arrows.size());
}

TEST(RefinementCharts, TimeAndLeaksAreShown) {
  const Library library = lessonOf("key-transport");
  EXPECT_THAT(toMermaid(*findProtocol(library, "krb2")),
              AllOf(HasSubstr("over r3: new time Ts"), HasSubstr("over r2: accept Kab, Ta once"),
                    HasSubstr("over r1: accept Ts within Ls"), HasSubstr("leak Kab after Ts"),
                    HasSubstr("r1->>r2: •→ under Kab")));
}

TEST(RefinementCharts, NoLabelOfAnAuthenticationGraphTouchesAnother) {
  const Library library = lessonOf("key-transport");
  const RunChart chart = drawRun(*findProtocol(library, "krb0"));
  ASSERT_TRUE(chart.isGraph);
  ASSERT_EQ(chart.rows.size(), 8) << "four values and four agreements";
  for (const SequenceChart::Row& row : chart.layout.rows) {
    EXPECT_TRUE(QRectF({0, 0}, chart.layout.picture.size).contains(row.label));
    for (const SequenceChart::Row& other : chart.layout.rows)
      EXPECT_TRUE(&other == &row || !other.label.intersects(row.label.adjusted(0, 0.1, 0, -0.1)));
  }
}

TEST(RefinementCharts, AnAgreementPointsToTheRoleThatGetsIt) {
  const Protocol wanted = lessonOf("authentication").protocols.at(0);
  EXPECT_THAT(toMermaid(wanted), testing::ContainsRegex("r2 ==>.*Na, Nb \\(injective\\).* r1"));
  EXPECT_THAT(toTikz(wanted), HasSubstr("[to reversed-stealth, semithick] (r2)"));
}

TEST(RefinementGraphs, OnlyAFamilyWithARefinementNamesItsLevels) {
  EXPECT_THAT(toDot(lessonOf("authentication")), AllOf(HasSubstr("level 0: requirements"), HasSubstr("penwidth")));
  EXPECT_THAT(toDot(lessonOf("challenge-response")), AllOf(Not(HasSubstr("level")), Not(HasSubstr("penwidth"))));
}

TEST(RefinementGraphs, AReportSetsTheObligationsApart) {
  const std::string page = toHtmlReport("Lesson", lessonOf("authentication"), {});
  EXPECT_THAT(page, HasSubstr(R"(<h3 class="group">Obligations for refining a2</h3>)"));
}

}  // namespace
}  // namespace pedigree::gui
