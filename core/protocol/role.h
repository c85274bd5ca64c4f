// A role: the steps of one participant, in terms of what that participant can see.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/term/term.h"
#include "core/text/diagnostic.h"

namespace pedigree {

// The built-in types of atomic values. SPDL models may add their own.
inline constexpr const char* agentType = "Agent";
inline constexpr const char* nonceType = "Nonce";
inline constexpr const char* keyType = "SessionKey";

// A name that has its own value in each run. Any other name in a role is a constant of the protocol's signature.
struct Symbol {
  enum class Kind : std::uint8_t {
    Agent,     // who plays a role; chosen by the attacker when the run starts
    Fresh,     // made by the run, and equal to no other value
    Variable,  // gets its value in the first Receive or Match that holds it; one of type Agent may be used earlier
  };

  std::string name;
  Kind kind = Kind::Variable;
  // A variable matches atoms that have one of these types. With none, it is opaque: it matches any message.
  std::vector<std::string> types;
  std::optional<Term> standsFor;  // for an opaque part of a narration, the part as it is drawn
};

struct Step {
  enum class Kind : std::uint8_t {
    Send,
    Receive,
    Match,     // goes on if `term` fits `pattern`, and binds the pattern's new variables
    Mismatch,  // goes on if no values of the pattern's new variables make `term` fit it; binds nothing
    Signal,    // SPDL's Running claim: `term` is the tuple of the partner and the data
  };

  Kind kind = Kind::Send;
  Term term;
  Term pattern;
  std::string label;  // pairs a send with its receive: the message's number in a narration, the label in SPDL
  Term from;          // whom a message is meant to be from and for; the network ignores both
  Term to;
  Place place;
};

struct Role {
  std::string protocol;
  std::string name;
  std::vector<std::string> cast;  // the names of all roles of its protocol, its own among them
  std::vector<Symbol> symbols;
  std::vector<Step> steps;
  bool isHelper = false;    // of an SPDL helper protocol: its runs do not make an agent alive
  bool isSingular = false;  // has one run at most
};

const Symbol* findSymbol(const Role& role, const std::string& name);
bool isOpaque(const Symbol& symbol);
bool isCommunication(const Step& step);

// "sends x to B", "checks that m1 is h(x)".
std::string describe(const Step& step);

}  // namespace pedigree
