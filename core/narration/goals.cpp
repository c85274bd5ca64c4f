#include "core/narration/goals.h"

#include <algorithm>

#include "core/notation/writer.h"

namespace pedigree {
namespace {

std::size_t indexOf(const DesiredRun& run, const std::string& role) {
  return static_cast<std::size_t>(std::ranges::find(run.roles, role) - run.roles.begin());
}

// What the drawing puts before the role's last receive, that receive included.
std::vector<Event> evidenceOf(const DesiredRun& run, const std::string& role) {
  for (std::size_t i = run.messages.size(); i-- > 0;) {
    if (run.messages[i].to == role) return pastOf(run, {i, false});
  }
  return {};
}

std::optional<Event> lastEventOf(const DesiredRun& run, const std::string& role, const std::vector<Event>& events) {
  std::optional<Event> last;
  for (const Event event : events) {
    if (roleAt(run, event) == role) last = event;
  }
  return last;
}

// The pairs of events that are ordered with none of the others between them, unless both are the claimant's.
std::vector<std::pair<std::size_t, std::size_t>> immediateOrder(const DesiredRun& run, const std::vector<Event>& events,
                                                                const std::string& claimant) {
  std::vector<std::vector<bool>> follows(events.size(), std::vector<bool>(events.size()));
  std::vector<std::pair<std::size_t, std::size_t>> order;
  for (std::size_t later = 0; later < events.size(); ++later) {
    const std::vector<Event> past = pastOf(run, events[later]);
    for (std::size_t earlier = later; earlier-- > 0;) {
      if (follows[later][earlier] || std::ranges::find(past, events[earlier]) == past.end()) continue;
      for (std::size_t i = 0; i <= earlier; ++i)
        follows[later][i] = follows[later][i] || follows[earlier][i] || i == earlier;
      if (roleAt(run, events[earlier]) != claimant || roleAt(run, events[later]) != claimant) {
        order.emplace_back(earlier, later);
      }
    }
  }
  return order;
}

Authenticity authenticity(const DesiredRun& run, const Role& role, const std::string& partner) {
  std::vector<Event> events = evidenceOf(run, role.name);
  std::erase_if(events, [&](Event event) { return roleAt(run, event) != role.name && roleAt(run, event) != partner; });
  Authenticity result{.partner = partner, .order = immediateOrder(run, events, role.name)};
  std::set<std::string> unseen;
  for (const Event event : events) {
    Authenticity::Action action{.kind = event.isSend ? Step::Kind::Send : Step::Kind::Receive,
                                .term = asSeenBy(role, run.messages[event.message].content),
                                .label = std::to_string(event.message + 1)};
    if (roleAt(run, event) == role.name) action.ownStep = stepAt(role, event);
    for (const std::string& name : namesIn(action.term)) {
      if (findValue(run, name) != nullptr && findSymbol(role, name) == nullptr) unseen.insert(name);
    }
    result.actions.push_back(action);
  }
  result.unseen.assign(unseen.begin(), unseen.end());
  return result;
}

class Compiler {
 public:
  Compiler(const StatedGoal& stated, const Margin& margin, const DesiredRun& run, std::vector<Projection>& roles,
           Diagnostics& diagnostics)
      : stated_(stated), margin_(margin), run_(run), roles_(roles), diagnostics_(diagnostics) {}

  std::optional<Goal> compile() {
    if (!checkNames()) return std::nullopt;
    const std::optional<Property> property = compileProperty();
    if (!property) return std::nullopt;
    return Goal{.name = stated_.name,
                .statement = toString(stated_),
                .role = indexOf(run_, stated_.role),
                .steps = projectionOf(stated_.role).role.steps.size(),
                .property = *property,
                .place = margin_.place,
                .stated = stated_};
  }

 private:
  [[nodiscard]] bool isSecrecy() const {
    return stated_.kind == StatedGoal::Kind::Secret || stated_.kind == StatedGoal::Kind::SecretAfterLeak;
  }

  Projection& projectionOf(const std::string& role) { return roles_[indexOf(run_, role)]; }

  bool checkNames() {
    bool isSound = checkRole(run_, stated_.role, margin_, diagnostics_);
    if (!isSecrecy()) isSound &= checkRole(run_, stated_.partner, margin_, diagnostics_);
    for (const Term& value : stated_.values) isSound &= checkTerm(run_, value, margin_, diagnostics_);
    if (!isSound || isSecrecy() || stated_.role != stated_.partner) return isSound;
    diagnostics_.push_back(
        errorAt(margin_.place, "the partner in a goal of " + stated_.role + " must be another role"));
    return false;
  }

  // The role's tuple of `values`.
  std::optional<Holding> held(const std::string& role, const std::vector<Term>& values, std::size_t leastSteps) {
    for (const Term& value : values) {
      if (holding(projectionOf(role), substitute(value, run_.abbreviations), 0)) continue;
      diagnostics_.push_back(errorAt(margin_.placeOf(value.label()), role + " never learns " + toString(value) +
                                                                         ", so this goal cannot speak of its value"));
      return std::nullopt;
    }
    return holding(projectionOf(role), substitute(tuple(values), run_.abbreviations), leastSteps);
  }

  std::optional<Property> compileProperty() {
    const Role& role = projectionOf(stated_.role).role;
    if (isSecrecy()) {
      const std::optional<Holding> secret = held(role.name, stated_.values, role.steps.size());
      if (!secret) return std::nullopt;
      return Secrecy{secret->term, stated_.kind == StatedGoal::Kind::SecretAfterLeak};
    }
    const std::optional<Event> last = lastEventOf(run_, stated_.partner, evidenceOf(run_, role.name));
    if (stated_.kind != StatedGoal::Kind::Authenticates) return agreement(role, last);
    if (!last) {
      diagnostics_.push_back(warningAt(margin_.place, "the drawing puts nothing that " + stated_.partner +
                                                          " does before a receive of " + role.name +
                                                          ", so this goal asks for nothing"));
    }
    return authenticity(run_, role, stated_.partner);
  }

  std::optional<Property> agreement(const Role& role, std::optional<Event> lastSend) {
    std::vector<Term> values{Term::name(role.name), Term::name(stated_.partner)};
    values.insert(values.end(), stated_.values.begin(), stated_.values.end());
    const std::optional<Holding> ours = held(role.name, values, role.steps.size());
    if (!ours) return std::nullopt;
    const std::size_t leastSteps = lastSend ? stepAt(projectionOf(stated_.partner).role, *lastSend) + 1 : 0;
    const std::optional<Holding> theirs = held(stated_.partner, values, leastSteps);
    if (!theirs) return std::nullopt;
    return Agreement{.partner = indexOf(run_, stated_.partner),
                     .partnerSteps = theirs->steps,
                     .ours = ours->term,
                     .theirs = theirs->term,
                     .injective = stated_.kind == StatedGoal::Kind::AgreesInjectively};
  }

  const StatedGoal& stated_;
  const Margin& margin_;
  const DesiredRun& run_;
  std::vector<Projection>& roles_;
  Diagnostics& diagnostics_;
};

// The values that the claimant holds at its end, and the partner within `partnerSteps`.
std::vector<Term> commonValues(const DesiredRun& run, Projection& claimant, Projection& partner, std::size_t steps) {
  std::vector<Term> common;
  for (const DesiredRun::Value& value : run.values) {
    const Term name = Term::name(value.name);
    const std::optional<Holding> theirs = holding(partner, name, 0);
    if (holding(claimant, name, 0) && theirs && theirs->steps <= steps) common.push_back(name);
  }
  return common;
}

void addPartnerGoals(const DesiredRun& run, Projection& claimant, Projection& partner, std::vector<StatedGoal>& goals) {
  const std::string& role = claimant.role.name;
  const std::string& other = partner.role.name;
  const std::optional<Event> last = lastEventOf(run, other, evidenceOf(run, role));
  if (role == other || !last) return;
  goals.push_back({role + "_authenticates_" + other, StatedGoal::Kind::Authenticates, role, other, {}});
  const std::vector<Term> common = commonValues(run, claimant, partner, stepAt(partner.role, *last) + 1);
  if (!common.empty()) goals.push_back({role + "_agrees_" + other, StatedGoal::Kind::Agrees, role, other, common});
}

}  // namespace

std::optional<Goal> compileGoal(const StatedGoal& stated, const Margin& margin, const DesiredRun& run,
                                std::vector<Projection>& roles, Diagnostics& diagnostics) {
  return Compiler(stated, margin, run, roles, diagnostics).compile();
}

std::vector<StatedGoal> generateGoals(const DesiredRun& run, std::vector<Projection>& roles) {
  const View eavesdropper = eavesdropperOn(run);
  std::vector<StatedGoal> goals;
  for (Projection& claimant : roles) {
    for (Projection& partner : roles) addPartnerGoals(run, claimant, partner, goals);
    for (const DesiredRun::Value& value : run.values) {
      const Term name = Term::name(value.name);
      if (claimant.isAbstract || eavesdropper.canBuild(name) || !holding(claimant, name, 0)) continue;
      const std::string& role = claimant.role.name;
      goals.push_back({role + "_keeps_" + value.name, StatedGoal::Kind::Secret, role, "", {name}});
    }
  }
  std::set<std::string> taken;
  for (StatedGoal& goal : goals) goal.name = *taken.insert(unusedName(goal.name, taken)).first;
  return goals;
}

}  // namespace pedigree
