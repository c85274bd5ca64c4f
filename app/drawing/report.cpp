#include "app/drawing/report.h"

#include <fmt/format.h>

#include "app/drawing/attack_chart.h"
#include "app/drawing/derivation_graph.h"
#include "app/drawing/family.h"
#include "app/drawing/image_file.h"
#include "app/drawing/run_chart.h"
#include "core/text/wording.h"

namespace pedigree::gui {
namespace {

constexpr std::string_view styleSheet = R"(
body { font: 16px/1.5 Helvetica, Arial, sans-serif; color: #1b2029; background: #fff; max-width: 60em;
       margin: 2em auto; padding: 0 1em }
h2 { border-top: 1px solid #b9c0cb; padding-top: 1em; margin-top: 2em }
h3 { font-size: 1em; margin-bottom: .2em }
h3 svg { vertical-align: -2px }
figure { margin: 1em 0; text-align: center }
figure svg { max-width: 100%; height: auto }
code { display: block; background: #f3f5f8; padding: .2em .5em; white-space: pre-wrap; font-size: .85em }
a { color: #2458b3 }
small { color: #616b7a }
p { margin: .3em 0 }
)";

std::string html(const std::string& text) {
  return QString::fromStdString(text).toHtmlEscaped().toStdString();
}

std::string figure(const Picture& picture) {
  return "<figure>" + toSvg(picture) + "</figure>\n";
}

std::string listed(const std::string& heading, const std::vector<std::string>& names) {
  return names.empty() ? "" : fmt::format("<p><small>{}: {}</small></p>\n", heading, html(join(names, ", ")));
}

std::string evidence(const Protocol& protocol, const Goal& goal, const Result& result) {
  std::string page =
      fmt::format("<p>{} <small>Method: {}.</small></p>\n", html(result.explanation), toString(result.method));
  page += listed("Open assumptions", result.assumptions) + listed("Lemmas", result.lemmas);
  std::string steps;
  for (const ProofStep& step : result.proof) {
    const std::string formula = step.formula.empty() ? "" : "<code>" + html(step.formula) + "</code>";
    steps += "<li>" + html(step.sentence) + formula + listed("By", step.facts) + "</li>\n";
  }
  page += steps.empty() ? listed("Facts used", result.facts) : "<ol>\n" + steps + "</ol>\n";
  if (result.attack) page += figure(drawAttackWithSentences(tellAttack(protocol, goal, *result.attack)));
  for (const Refutation& refutation : result.refutations) {
    page += figure(drawAttackWithSentences(tellRefutation(protocol, goal, refutation)));
  }
  return page;
}

std::string origin(const Library& library, const Family& family, std::size_t index) {
  std::vector<std::string> links;
  for (const std::size_t parent : family.parents[index]) {
    links.push_back(fmt::format(R"(<a href="#p{}">{}</a>)", parent, html(library.protocols[parent].name)));
  }
  if (links.empty()) return "";
  return fmt::format("<p>From {}, by {}.</p>\n", listInWords(links), html(library.protocols[index].lineage.label));
}

}  // namespace

std::string toHtmlReport(const std::string& title, const Library& library, const std::map<Task, Result>& results,
                         ReportScope scope) {
  const Family family = familyOf(library);
  GraphStyle style;
  std::string sections;
  std::set<std::size_t> reported = ownAndAncestors(library, family);
  if (scope == ReportScope::GoalsWithResults) {
    std::set<std::size_t> tried;
    style.only.emplace();
    for (const auto& [task, result] : results) {
      tried.insert(task.protocol);
      style.only->insert(library.protocols[task.protocol].name);
    }
    reported = reachable(family.parents, tried);
  }
  for (const std::size_t index : reported) {
    const Protocol& protocol = library.protocols[index];
    sections += fmt::format("<h2 id=\"p{}\">{}</h2>\n", index, html(protocol.name)) + origin(library, family, index) +
                figure(drawRun(protocol, {.hasTitle = false}).layout.picture);
    for (std::size_t i = 0; i < protocol.goals.size(); ++i) {
      const Goal& goal = protocol.goals[i];
      const auto result = results.find({index, i});
      if (result == results.end() && scope == ReportScope::GoalsWithResults) continue;
      const Standing standing = result == results.end() ? Standing() : Standing{result->second.verdict};
      sections += fmt::format("<h3>{} {}: {} <small>({})</small></h3>\n", toSvg(signFor(standing)), wordFor(standing),
                              html(goal.statement), html(goal.name));
      if (result != results.end()) sections += evidence(protocol, goal, result->second);
    }
  }
  addVerdicts(style, library, [&](Task task) {
    const auto result = results.find(task);
    return result == results.end() ? Standing() : Standing{result->second.verdict};
  });
  return fmt::format(
      "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\"/>\n<title>{0}</title>\n<style>{1}</style>\n"
      "</head>\n<body>\n<h1>{0}</h1>\n{2}{3}</body>\n</html>\n",
      html(title), styleSheet, figure(drawDerivation(library, style).picture), sections);
}

}  // namespace pedigree::gui
