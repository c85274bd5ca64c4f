#include "core/narration/view.h"

#include <algorithm>
#include <utility>

namespace pedigree {

View::View(const DesiredRun& run, std::string role) : run_(&run), role_(std::move(role)) {
  for (const std::string& name : run.roles) add(Term::name(name), 0);
  for (const std::string& name : run.generators) add(Term::name(name), 0);
}

void View::learn(const Term& drawn, std::size_t time) {
  add(drawn, time);
  const auto opens = [&](const Term& term) { return canOpen(term, time); };
  for (auto next = std::ranges::find_if(sealed_, opens); next != sealed_.end();
       next = std::ranges::find_if(sealed_, opens)) {
    const Term body = next->left();
    sealed_.erase(next);
    add(body, time);
  }
}

void View::add(const Term& drawn, std::size_t time) {
  if (drawn.is(Term::Kind::Pair)) {
    for (const Term& part : drawn.parts()) add(part, time);
    return;
  }
  std::vector<std::size_t>& arrivals = arrivals_[drawn];
  if (!arrivals.empty() && (lapses_.empty() || lapses_.back().time <= arrivals.back() || time < lapses_.back().time))
    return;
  arrivals.push_back(time);
  if (drawn.is(Term::Kind::Encryption)) sealed_.push_back(drawn);
}

bool View::holds(const Term& drawn, std::size_t time) const {
  const auto found = arrivals_.find(drawn);
  return found != arrivals_.end() && found->second.front() <= time;
}

std::size_t View::lastArrival(const Term& drawn, std::size_t time) const {
  return *std::prev(std::ranges::upper_bound(arrivals_.at(drawn), time));
}

void View::forget(const std::string& agent, const std::string& earlier, std::size_t time) {
  lapses_.push_back({Term::name(agent), Term::name(earlier), time});
}

void View::remember(const std::string& agent) {
  const auto last = std::ranges::find(lapses_.rbegin(), lapses_.rend(), Term::name(agent), &Lapse::agent);
  lapses_.erase(std::prev(last.base()));
}

Term View::nameAt(const Term& name, std::size_t time) const {
  const auto next =
      std::ranges::find_if(lapses_, [&](const Lapse& one) { return one.agent == name && time < one.time; });
  return next == lapses_.end() ? name : next->earlier;
}

// A message that the role has read stays what it was, unless the role has been told the name again and can rebuild it.
std::size_t View::timeOfReading(const Term& drawn, std::size_t time) const {
  if (lapses_.empty() || !holds(drawn, time)) return time;
  for (const Lapse& lapse : lapses_) {
    if (lapse.time > time || lapse.time <= lastArrival(drawn, time) || !contains(drawn, lapse.agent)) continue;
    const bool isRebuilt = lastArrival(lapse.agent, time) >= lapse.time && composition(drawn, time);
    if (!isRebuilt && canCheck(drawn, lapse.time - 1)) return lapse.time - 1;
  }
  return time;
}

void View::doWork(std::size_t time) {
  if (isThrifty(atTheEnd)) thrifty_.back().second = time;
  learn(Term::name(role_), time);
}

bool View::isThrifty(std::size_t time) const {
  return std::ranges::any_of(thrifty_, [&](const auto& span) {
    return span.first <= time && (time < span.second || span.second == atTheEnd);
  });
}

bool View::canOpen(const Term& drawn, std::size_t time) const {
  if (!drawn.is(Term::Kind::Encryption)) return false;
  if (isThrifty(time) && (drawn.right().is(Term::Kind::PublicKey) || drawn.right().is(Term::Kind::PrivateKey)))
    return false;
  return holds(drawn, time) && canBuild(inverseKey({}, drawn.right()), time);
}

std::optional<Term> View::composition(const Term& drawn, std::size_t time) const {
  const auto isBuilt = [&](const Term& part) { return canBuild(part, time); };
  if (drawn.is(Term::Kind::Name)) return std::nullopt;
  if (isLongTermKey(drawn)) {
    const auto isOwner = [&](const Term& agent) { return agent.label() == role_; };
    return std::ranges::any_of(drawn.parts(), isOwner) ? std::optional(drawn) : std::nullopt;
  }
  if (drawn.is(Term::Kind::Application) && isOpenEnd(drawn.label())) return drawn;
  if (drawn.is(Term::Kind::Power) && !drawn.left().is(Term::Kind::Name) && isThrifty(time)) return std::nullopt;
  if (std::ranges::all_of(drawn.parts(), isBuilt)) return drawn;
  if (!drawn.is(Term::Kind::Power) || !drawn.left().is(Term::Kind::Power)) return std::nullopt;
  const Term otherHalf = Term::power(drawn.left().left(), drawn.right());
  const Term& exponent = drawn.left().right();
  return holds(otherHalf, time) && isBuilt(exponent) ? std::optional(Term::power(otherHalf, exponent)) : std::nullopt;
}

bool View::canBuild(const Term& drawn, std::size_t time) const {
  return holds(drawn, time) || composition(drawn, time);
}

std::vector<Term> View::lacks(const Term& drawn) const {
  if (canBuild(drawn)) return {};
  if (drawn.is(Term::Kind::Name) || isLongTermKey(drawn)) return {drawn};
  std::vector<Term> lacking;
  for (const Term& part : drawn.parts()) {
    for (const Term& inner : lacks(part)) {
      if (std::ranges::find(lacking, inner) == lacking.end()) lacking.push_back(inner);
    }
  }
  return lacking;
}

bool View::canCheck(const Term& drawn, std::size_t time) const {
  // A private key is checked against its public key, which everybody has.
  return drawn.is(Term::Kind::Name) || drawn.is(Term::Kind::PrivateKey) || canOpen(drawn, time) ||
         composition(drawn, time);
}

Term View::see(const Term& drawn, std::size_t time) {
  if (!canCheck(drawn, time)) return opaqueVariable(drawn);
  if (drawn.is(Term::Kind::Name)) return nameAt(drawn, time);
  time = timeOfReading(drawn, time);
  if (!lapses_.empty() && canOpen(drawn, time) && drawn.right().is(Term::Kind::PublicKey)) {
    // The private key that opens it may be a forgotten agent's.
    Term body = see(drawn.left(), time);
    return Term::encryption(std::move(body), inverseKey({}, see(inverseKey({}, drawn.right()), time)));
  }
  const Term arranged = drawn.is(Term::Kind::Power) ? composition(drawn, time).value_or(drawn) : drawn;
  return mapParts(arranged, [&](const Term& part) { return see(part, time); });
}

Term View::opaqueVariable(const Term& drawn) {
  std::set<std::string> taken(run_->roles.begin(), run_->roles.end());
  for (const Symbol& symbol : opaque_) {
    if (symbol.standsFor == drawn) return Term::name(symbol.name);
    taken.insert(symbol.name);
  }
  taken.insert(run_->generators.begin(), run_->generators.end());
  for (const DesiredRun::Value& value : run_->values) taken.insert(value.name);
  std::string name;
  for (const auto& [abbreviation, value] : run_->abbreviations) {
    taken.insert(abbreviation);
    if (value == drawn) name = abbreviation;
  }
  for (std::size_t number = 1; name.empty(); ++number) {
    if (!taken.contains("m" + std::to_string(number))) name = "m" + std::to_string(number);
  }
  opaque_.push_back({.name = name, .standsFor = drawn});
  return Term::name(name);
}

View eavesdropperOn(const DesiredRun& run) {
  View eavesdropper(run, "");
  for (const Message& message : run.messages) eavesdropper.learn(termOf(message), 0);
  return eavesdropper;
}

Term asSeenBy(const Role& role, const Term& drawn) {
  for (const Symbol& symbol : role.symbols) {
    if (!isOpaque(symbol) || symbol.standsFor != drawn) continue;
    const Term variable = Term::name(symbol.name);
    const auto checksIt = [&](const Step& step) { return step.kind == Step::Kind::Match && step.term == variable; };
    if (std::ranges::none_of(role.steps, checksIt)) return variable;
  }
  const auto seen = [&](const Term& part) { return asSeenBy(role, part); };
  if (drawn.is(Term::Kind::Power) && drawn.left().is(Term::Kind::Power)) {
    const Term otherHalf = seen(Term::power(drawn.left().left(), drawn.right()));
    if (otherHalf.is(Term::Kind::Name)) return Term::power(otherHalf, seen(drawn.left().right()));
  }
  return mapParts(drawn, seen);
}

}  // namespace pedigree
