#include "core/narration/disclosure.h"

#include <algorithm>

#include "core/term/own_secret.h"

namespace pedigree {
namespace {

// It reads the values out of a run of their maker that has taken so many steps and meets the further condition.
Role readerOf(const DesiredRun& run, Role::Disclosure disclosure, const std::vector<std::string>& names,
              std::size_t steps, const Condition& further) {
  const std::string name = (disclosure == Role::Disclosure::Leak ? "leak of " : "exposure of ") + names.front();
  Role role{.name = name,
            .cast = {name},
            .symbols = {{name, Symbol::Kind::Agent, {agentType}}},
            .isHelper = true,
            .disclosure = disclosure};
  std::vector<Term> values;
  for (const std::string& value : names) {
    role.symbols.push_back({value, Symbol::Kind::Variable, {typeOf(*findValue(run, value))}});
    values.push_back(Term::name(value));
  }
  const Condition hasThem = Condition::all({Condition::equal({0, tuple(values)}, {1, tuple(values)}), further});
  const std::size_t maker = indexOfRole(run, findValue(run, names.front())->role);
  role.steps = {
      {.kind = Step::Kind::Guard, .term = tuple(values), .condition = Condition::someRun(maker, steps, hasThem)},
      {.kind = Step::Kind::Send, .term = values.front()}};
  return role;
}

Role leakOf(const DesiredRun& run, const DesiredRun::Leak& leak, std::vector<Projection>& roles,
            Diagnostics& diagnostics) {
  const auto& [value, timestamp, lifetime] = leak.compromise;
  Projection& maker = roles[indexOfRole(run, findValue(run, value)->role)];
  if (!maker.stepsBeforeMaking.contains(value)) {
    diagnostics.push_back(
        errorAt(leak.margin.placeOf(value), maker.role.name + " forgets " + value + ", so it cannot leak"));
    return {};
  }
  const std::size_t made = maker.stepsBeforeMaking.at(value);
  if (timestamp.empty()) return readerOf(run, Role::Disclosure::Leak, {value}, made, {});
  const std::optional<Holding> stamped = holding(maker, Term::name(timestamp), made);
  if (!stamped) {
    diagnostics.push_back(errorAt(leak.margin.placeOf(timestamp),
                                  maker.role.name + ", which makes " + value + ", never learns " + timestamp));
  }
  Role role = readerOf(run, Role::Disclosure::Leak, {value, timestamp}, stamped ? stamped->steps : 0, {});
  role.steps.insert(role.steps.begin() + 1,
                    {.kind = Step::Kind::Expired, .term = Term::name(timestamp), .lifetime = lifetime});
  return role;
}

}  // namespace

std::vector<Role> disclosuresOf(const DesiredRun& run, std::vector<Projection>& roles, Diagnostics& diagnostics) {
  std::vector<Role> disclosures;
  disclosures.reserve(run.leaks.size());
  for (const DesiredRun::Leak& leak : run.leaks) disclosures.push_back(leakOf(run, leak, roles, diagnostics));
  for (const DesiredRun::Value& value : run.values) {
    if (run.level != Level::Guards || value.isTime) continue;
    const Condition isOpen = isProtected(run, value) ? hasDishonestMember(value, 1) : Condition{};
    disclosures.push_back(readerOf(run, Role::Disclosure::Exposure, {value.name}, 0, isOpen));
  }
  return disclosures;
}

std::optional<Reveal> revealOf(const Term& drawn, const Margin& margin, const DesiredRun& run,
                               const std::vector<Projection>& roles, Diagnostics& diagnostics) {
  const Term secret = substitute(drawn, run.abbreviations);
  if (isLongTermKey(secret) || isOwnSecret(secret)) return Reveal{.term = secret};
  const DesiredRun::Value* value = secret.is(Term::Kind::Name) ? findValue(run, secret.label()) : nullptr;
  if (value != nullptr && !value->isTime && !value->isReused) {
    const Projection& whole = roles[indexOfRole(run, value->role)];
    for (std::size_t i = 0; i <= whole.preludes.size(); ++i) {
      const Projection& part = i < whole.preludes.size() ? whole.preludes[i] : whole;
      if (const auto made = part.stepsBeforeMaking.find(value->name); made != part.stepsBeforeMaking.end())
        return Reveal{.extent = Reveal::Extent::EveryRun, .term = secret, .role = part.index, .steps = made->second};
    }
  }
  diagnostics.push_back(errorAt(margin.placeOf(drawn.label()),
                                "'though' takes long-term keys, 'own' secrets, nonces and session keys, and " +
                                    toString(drawn) + " is none of these"));
  return std::nullopt;
}

Condition hasLeaked(const DesiredRun& run, const std::vector<Term>& values) {
  std::vector<Condition> ways;
  for (std::size_t i = 0; i < run.leaks.size(); ++i) {
    const Compromise& leak = run.leaks[i].compromise;
    const std::size_t steps = leak.timestamp.empty() ? 2 : 3;
    for (const Term& value : values) {
      ways.push_back(
          Condition::someRun(run.roles.size() + i, steps, Condition::equal({0, value}, {1, Term::name(leak.value)})));
    }
  }
  return Condition::any(ways);
}

bool isProtected(const DesiredRun& run, const DesiredRun::Value& value) {
  std::set<std::string> holders{value.role};
  return !value.group.empty() && std::ranges::all_of(run.messages, [&](const Message& arrow) {
    const bool isFirst = contains(arrow.content, Term::name(value.name)) && holders.insert(arrow.to).second;
    return !isFirst || arrow.guard == Guard::Authorisation;
  });
}

Condition hasDishonestMember(const DesiredRun::Value& value, std::size_t run) {
  std::vector<Condition> members;
  members.reserve(value.group.size());
  for (const std::string& role : value.group) members.push_back(Condition::dishonest({run, Term::name(role)}));
  return Condition::any(members);
}

}  // namespace pedigree
