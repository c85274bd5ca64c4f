// Traces written out by the test, so that stories and the replay checker are tested without the search.
#pragma once

#include <algorithm>
#include <map>
#include <stdexcept>
#include <string>
#include <vector>

#include "core/derivation/library.h"
#include "core/notation/reader.h"
#include "core/protocol/trace.h"

namespace pedigree::written {

inline Term term(const std::string& text) {
  Diagnostics diagnostics;
  return readTerms(text, diagnostics).value();
}

inline Protocol protocol(const std::string& text) {
  const Library library = readLibrary(text);
  if (hasErrors(library.diagnostics)) throw std::invalid_argument(render(library.diagnostics.front()));
  return library.protocols.back();
}

struct Run {
  std::size_t role = 0;
  std::map<std::string, std::string> values;  // an opaque part is called as it is drawn
};

inline const Symbol& symbolCalled(const Role& role, const std::string& name) {
  const auto found = std::ranges::find_if(role.symbols, [&](const Symbol& symbol) {
    return symbol.standsFor ? *symbol.standsFor == term(name) : symbol.name == name;
  });
  if (found == role.symbols.end()) throw std::invalid_argument("role " + role.name + " has no " + name);
  return *found;
}

// Eve is the one dishonest agent. Any name that is neither an agent nor fresh is a nonce of the attacker's.
inline Trace trace(const Protocol& protocol, const std::vector<Run>& runs, const std::vector<std::size_t>& schedule,
                   std::size_t victim) {
  Trace result{.schedule = schedule, .victim = victim};
  std::map<std::string, Atom> atoms;
  for (const Run& run : runs) {
    result.runs.push_back({.role = run.role});
    for (const auto& [name, text] : run.values) {
      const Symbol& symbol = symbolCalled(protocol.roles.at(run.role), name);
      result.runs.back().values.emplace(symbol.name, term(text));
      for (const std::string& part : namesIn(term(text))) {
        if (findConstant(protocol.signature, part) != nullptr) continue;
        atoms.try_emplace(part, Atom{part, Atom::Origin::Attacker, {nonceType}});
      }
      const auto honesty = text == "Eve" ? Atom::Origin::DishonestAgent : Atom::Origin::HonestAgent;
      if (symbol.kind == Symbol::Kind::Agent) atoms[text] = {text, honesty, {agentType}};
      if (symbol.kind == Symbol::Kind::Fresh) atoms[text] = {text, Atom::Origin::Run, symbol.types};
    }
  }
  for (const auto& [name, atom] : atoms) result.atoms.push_back(atom);
  return result;
}

inline constexpr const char* needhamSchroeder = R"(protocol NS[A, B] {
  distinct A, B
  A: new Na
  A -> B: {A, Na}pk(B)
  B: new Nb
  B -> A: {Na, Nb}pk(A)
  A -> B: {Nb}pk(B)
  goal kept: B keeps Nb secret
  goal same: B agrees with A on Na, Nb
  goal real: B authenticates A
}
)";

// Alice runs the protocol with `partner`, and Bob, the victim, with Alice. With Eve, this is Lowe's attack.
inline Trace relayedRun(const Protocol& protocol, const std::string& partner) {
  return trace(protocol,
               {{0, {{"A", "Alice"}, {"B", partner}, {"Na", "Na1"}, {"Nb", "Nb2"}}},
                {1, {{"A", "Alice"}, {"B", "Bob"}, {"Na", "Na1"}, {"Nb", "Nb2"}}}},
               {0, 1, 1, 0, 0, 1}, 1);
}

}  // namespace pedigree::written
