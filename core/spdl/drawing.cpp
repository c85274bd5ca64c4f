#include "core/spdl/drawing.h"

#include <algorithm>
#include <set>

#include "core/spdl/labels.h"

namespace pedigree::spdl {
namespace {

class Drawing {
 public:
  explicit Drawing(const Protocol& protocol)
      : protocol_(protocol), sends_(eventsByLabel(protocol, Step::Kind::Send)), next_(protocol.roleNames.size()) {}

  std::vector<Statement> draw() {
    // If roles wait for each other in a circle, one of them goes ahead all the same.
    while (advance(false) || advance(true)) {
    }
    return std::move(statements_);
  }

 private:
  // Takes one step, in the role that moved last if it can, so that a role's messages stay together.
  bool advance(bool isImpatient) {
    for (std::size_t tried = 0; tried < next_.size(); ++tried, current_ = (current_ + 1) % next_.size()) {
      const Role& role = protocol_.roles[current_];
      if (next_[current_] == role.steps.size()) continue;
      const Step& step = role.steps[next_[current_]];
      const auto send = step.kind == Step::Kind::Receive ? sends_.find(step.label) : sends_.end();
      if (!isImpatient && send != sends_.end() && next_[send->second.role] <= send->second.step) continue;
      ++next_[current_];
      if (isCommunication(step) && send == sends_.end()) addArrow(role, step);
      return true;
    }
    return false;
  }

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
  std::map<std::string, Event> sends_;
  std::vector<std::size_t> next_;
  std::size_t current_ = 0;
  std::set<const Symbol*> made_;
  std::vector<Statement> statements_;
};

}  // namespace

std::vector<Statement> drawLabels(const Protocol& protocol) {
  return Drawing(protocol).draw();
}

}  // namespace pedigree::spdl
