#include <gmock/gmock.h>

#include <QXmlStreamReader>

#include "app/drawing/derivation_graph.h"
#include "app/drawing/diagram_text.h"
#include "app/drawing/image_file.h"
#include "app/drawing/report.h"
#include "app/drawing/run_chart.h"
#include "app/drawing/run_outline.h"
#include "app/drawing/typeset.h"
#include "core/input/load.h"
#include "core/text/bundled.h"

namespace pedigree::gui {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

const char* const awkwardText = R"(protocol P[A, end] {
  A -> end: "</svg><script>&%$#_^~\\input{x};"
})";

const char* const longMessages = R"(protocol Long[Client, Server, Authority] {
  Client: new Na, session, counter
  Client -> Authority: {Client, Server, Na, session, counter, "request",
                        h(Client, Server, Na, session)}k(Client, Authority)
  Authority: new key K
  let Ticket = {K, Client, Server, session, counter}k(Server, Authority)
  Authority -> Client: {Na, K, Server, {K, Client, Server, session, counter}k(Server, Authority)}k(Client, Authority)
  Client -> Server: Ticket, {Client, g^Na}K
})";

Lettering letteringOf(const Picture& picture, const QString& text) {
  for (const auto& mark : picture.marks) {
    const auto* lettering = std::get_if<Lettering>(&mark);
    if (lettering != nullptr && lettering->text == text) return *lettering;
  }
  throw std::runtime_error("nothing says " + text.toStdString());
}

// All the text of a document that must be well-formed XML.
std::string textOfXml(const std::string& document) {
  QXmlStreamReader reader(QByteArray::fromStdString(document));
  QString text;
  while (!reader.atEnd()) {
    if (reader.readNext() == QXmlStreamReader::Characters) text += reader.text();
    EXPECT_NE(reader.name(), QString("script"));
  }
  EXPECT_FALSE(reader.hasError()) << reader.errorString().toStdString();
  return text.toStdString();
}

TEST(Typesetting, KeysAreLoweredAndExponentsRaised) {
  const Picture picture = typeset(math("{m}K, g^x"));
  const Lettering body = letteringOf(picture, "m");
  EXPECT_GT(letteringOf(picture, "K").start.y(), body.start.y());
  EXPECT_LT(letteringOf(picture, "x").start.y(), body.start.y());
  EXPECT_LT(letteringOf(picture, "K").size, body.size);
}

TEST(Typesetting, TheOwnersOfAKeyAreLoweredButAWordStaysWhole) {
  const Picture picture = typeset(math("Kab, Key"));
  EXPECT_GT(letteringOf(picture, "ab").start.y(), letteringOf(picture, "Key").start.y());
}

TEST(Typesetting, UnbalancedBracketsAreSetAsTheyStand) {
  for (const char* text : {"{m", "m}K", "g^", "\"open", "<<<(", "}{"})
    EXPECT_GT(typeset(math(text)).size.width(), 0) << text;
}

TEST(RunCharts, LongLabelsWrapAndTouchNoLifelineAndNoOtherLabel) {
  const SequenceChart chart = drawRun(readLibrary(longMessages).protocols.at(0)).layout;
  ASSERT_EQ(chart.rows.size(), 5);
  EXPECT_GT(chart.rows[1].label.height(), 1.8 * chart.rows[4].label.height());
  for (const SequenceChart::Row& row : chart.rows) {
    EXPECT_TRUE(QRectF({0, 0}, chart.picture.size).contains(row.label));
    for (const SequenceChart::Row& other : chart.rows)
      EXPECT_TRUE(&other == &row || !other.label.intersects(row.label));
    for (const QRectF& head : chart.heads) {
      const double x = head.center().x();
      EXPECT_TRUE(row.arrow.isNull() || x < row.label.left() || x > row.label.right());
    }
  }
}

TEST(RunCharts, ALongTermFoldsIntoItsNameAndCanBeSpelledOut) {
  const Protocol protocol = readLibrary(longMessages).protocols.at(0);
  EXPECT_EQ(outlineRun(protocol).at(4).terms, "{Na, K, Server, Ticket}k(Client, Authority)");
  EXPECT_THAT(outlineRun(protocol, true).at(5).terms, Not(HasSubstr("Ticket")));
}

TEST(RunCharts, ACheckStandsOnItsLifelineAfterTheMessageThatItFollows) {
  const Library library = readForeign(R"(protocol p(I, R) {
    role I { fresh n: Nonce; not match(I, R); send_1(I, R, n); recv_2(R, I, n); }
    role R { var n: Nonce; var m: Ticket; recv_1(I, R, n); match(m, (n, R)); not match(R, I); send_2(R, I, n); }
  })",
                                      "p.spdl");
  const Protocol& protocol = library.protocols.at(0);
  EXPECT_THAT(toMermaid(protocol), testing::ContainsRegex("over r1: checks I != R\n.*r1->>r2: n\n"
                                                          "  Note over r2: checks m = #60;n, R#62;\n"
                                                          "  Note over r2: checks R != I\n  r2->>r1"));
  EXPECT_THAT(textOfXml(toSvg(drawRun(protocol).layout.picture)), HasSubstr("≠"));
  EXPECT_THAT(toTikz(protocol), HasSubstr("\\neq"));
}

TEST(RunCharts, ANarrationWithAnOpaqueKeyNeedsNoCheckOfIt) {
  const Library library = readLibrary("protocol P[A, B] {\n A: new x, y\n A -> B: h(x)\n A -> B: {y}h(x)\n}");
  EXPECT_EQ(outlineRun(library.protocols.at(0)).back().terms, "{y}h(x)");
}

TEST(DerivationGraphs, NoNodeOfTheLibraryOverlapsAnotherEvenWhenExpanded) {
  for (const std::string& lesson : bundledDerivations()) {
    const Library library = readLibrary(std::string(bundledText("derivations/" + lesson).value()));
    GraphStyle style;
    for (const Protocol& protocol : library.protocols) style.expanded.insert(protocol.name);
    const DerivationGraph graph = drawDerivation(library, style);
    for (const DerivationGraph::Node& node : graph.nodes) {
      EXPECT_TRUE(QRectF({0, 0}, graph.picture.size).contains(node.box.united(node.step))) << node.protocol;
      for (const DerivationGraph::Node& other : graph.nodes) {
        EXPECT_TRUE(&other == &node || !other.box.united(other.step).intersects(node.box)) << node.protocol;
      }
    }
  }
}

TEST(DerivationGraphs, UnrelatedProtocolsFillRowsInTheirOrder) {
  std::string text;
  for (int i = 0; i < 12; ++i) text += "protocol P" + std::to_string(i) + "[A, B] {\n A -> B: A\n}\n";
  const DerivationGraph graph = drawDerivation(readLibrary(text), {});
  ASSERT_EQ(graph.nodes.size(), 12);
  EXPECT_LT(graph.picture.size.width(), graph.picture.size.height());
  EXPECT_GT(graph.nodes[1].box.left(), graph.nodes[0].box.right());
  EXPECT_GT(graph.nodes[2].box.top(), graph.nodes[0].box.bottom());
}

TEST(ExportedText, StaysTextInSvgAndHtml) {
  const Library library = readLibrary(awkwardText);
  EXPECT_THAT(textOfXml(toSvg(drawRun(library.protocols.at(0)).layout.picture)), HasSubstr("</svg><script>&%"));
  EXPECT_THAT(textOfXml(toHtmlReport("<script>", library, {})), HasSubstr("</svg><script>&%"));
}

TEST(ExportedText, StaysTextInTikzAndMermaid) {
  const Protocol protocol = readLibrary(awkwardText).protocols.at(0);
  EXPECT_THAT(toTikz(protocol), AllOf(HasSubstr(R"(\&\%\$\#\_)"), HasSubstr(R"(\textbackslash{}input\{x\})")));
  EXPECT_THAT(toMermaid(protocol), AllOf(HasSubstr("r1->>r2: #34;#60;/svg#62;"), Not(HasSubstr("<script"))));
}

TEST(ExportedText, CanBreakBetweenItsWordsInTikz) {
  EXPECT_THAT(toTikz(readLibrary("protocol P[A, B] {\n A -> B: \"a long tag\"\n}").protocols.at(0)),
              HasSubstr(R"(\mathrm{long}\penalty500\ )"));
}

TEST(ExportedText, KeepsOtherScripts) {
  const std::string words = "Ключ鍵مفتاح🔑";
  const Library library = readLibrary("protocol Πρω[Алиса, B] {\n Алиса -> B: \"" + words +
                                      "\"\n}\nprotocol Q[A, B] = bind(Πρω; \"" + words + "\")");
  const Protocol& protocol = library.protocols.at(0);
  for (const std::string& text : {textOfXml(toSvg(drawRun(protocol).layout.picture)),
                                  textOfXml(toHtmlReport("t", library, {})), toDot(library), toMermaid(protocol)})
    EXPECT_THAT(text, HasSubstr(words));
}

TEST(ExportedText, StaysTextInDot) {
  const Library library =
      readLibrary("protocol P[A, B] {\n A -> B: A\n}\nprotocol Q[A, B] = bind(P; \"a\\\"]; evil [\")");
  EXPECT_THAT(toDot(library), HasSubstr(R"("P" -> "Q" [label=" bind \"a\\\"]; evil [\""];)"));
}

TEST(Reports, LinkToEachAttackAndTellItAsText) {
  const Library library = readLibrary("protocol P[A, B] {\n A: new x\n A -> B: x\n goal kept: A keeps x secret\n}");
  const std::string page = toHtmlReport("Leak", library, {{{0, 0}, prove(library, {{0, 0}}).front()}});
  EXPECT_THAT(page, AllOf(HasSubstr(R"(<a href="#p0g0">kept</a>)"), HasSubstr(R"(<h3 id="p0g0">)"),
                          HasSubstr(R"(<li class="failure">The attacker now knows)")));
}

TEST(Reports, HoldEveryProofAndAttackAndReferToNoOtherFile) {
  const Library library = readLibrary(std::string(bundledText("derivations/challenge-response.pdg").value()));
  std::map<Task, Result> results;
  for (std::size_t i = 0; i < library.protocols.size(); ++i) results[{i, 0}] = prove(library, {{i, 0}}).front();
  const std::string page = toHtmlReport("Lesson", library, results);
  const Result& last = results.rbegin()->second;
  ASSERT_FALSE(last.proof.empty());
  EXPECT_THAT(textOfXml(page),
              AllOf(HasSubstr(last.proof.back().sentence), HasSubstr("Attack on CRHGlued"), HasSubstr("not tried")));
  EXPECT_THAT(page, AllOf(Not(HasSubstr("src=")), Not(HasSubstr("<link"))));
}

}  // namespace
}  // namespace pedigree::gui
