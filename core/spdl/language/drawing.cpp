#include "core/spdl/language/drawing.h"

#include <algorithm>
#include <set>

#include "core/spdl/language/labels.h"

namespace pedigree::spdl {
namespace {

class Drawing {
 public:
  explicit Drawing(const Protocol& protocol) : protocol_(protocol) {}

  std::vector<Statement> draw() {
    const std::map<std::string, Event> sends = eventsByLabel(protocol_, Step::Kind::Send);
    for (const Event event : intendedOrder(protocol_)) {
      const Role& role = protocol_.roles[event.role];
      const Step& step = role.steps[event.step];
      const bool comesFromNowhere = step.kind == Step::Kind::Receive && !sends.contains(step.label);
      if (step.kind == Step::Kind::Send || comesFromNowhere) addArrow(role, step);
    }
    return std::move(statements_);
  }

 private:
  [[nodiscard]] bool isLifeline(const Term& term) const {
    return term.is(Term::Kind::Name) && std::ranges::count(protocol_.roleNames, term.label()) > 0;
  }

  void addArrow(const Role& role, const Step& step) {
    if (!isLifeline(step.from) || !isLifeline(step.to) || step.from == step.to) return;
    if (step.kind == Step::Kind::Send) addCreations(role, step);
    statements_.push_back({Message{step.from.label(), step.to.label(), step.term}, {.place = step.place}});
  }

  void addCreations(const Role& role, const Step& step) {
    Creation values{.role = role.name};
    Creation keys{.role = role.name, .isKey = true};
    for (const Symbol& symbol : role.symbols) {
      if (symbol.kind != Symbol::Kind::Fresh || made_.contains(&symbol)) continue;
      if (!contains(step.term, Term::name(symbol.name))) continue;
      made_.insert(&symbol);
      (std::ranges::count(symbol.types, keyType) > 0 ? keys : values).names.push_back(symbol.name);
    }
    for (const Creation* creation : {&values, &keys}) {
      if (!creation->names.empty()) statements_.push_back({*creation, {.place = step.place}});
    }
  }

  const Protocol& protocol_;
  std::set<const Symbol*> made_;
  std::vector<Statement> statements_;
};

}  // namespace

std::vector<Statement> drawLabels(const Protocol& protocol) {
  return Drawing(protocol).draw();
}

}  // namespace pedigree::spdl
