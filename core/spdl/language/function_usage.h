// How a model uses its constants, read off terms that are still in Scyther's form (see scope.h).
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>

#include "core/spdl/language/model.h"

namespace pedigree::spdl {

enum class Agenthood : std::uint8_t { Never, Perhaps, Always };

// Whether the value of `term` in a run of `role` is an agent.
Agenthood agenthood(const Term& term, const Role& role, const Signature& signature);
// The constant f if `term` is f(x), and otherwise the empty string.
const std::string& functionOf(const Term& term, const Role& role);

struct FunctionUsage {
  // For each constant, a place where it is applied, where it is a value, and where it is a value that is passed on.
  std::map<std::string, Place> applied;
  std::map<std::string, Place> values;
  std::map<std::string, Place> sent;
  // The constants f for which f(x) is the key of an encryption, and those of them for which x is all agents.
  std::set<std::string> keyMakers;
  std::set<std::string> agentKeyMakers;
  std::optional<Place> keyOfTicket;  // where k is applied to one opaque variable

  bool hasAgentKeys = false;      // pk or sk is applied to what can be an agent
  bool hasDoubtfulKeys = false;   // and to what can be something else as well
  bool hasPairKeys = false;       // k is applied to what can be two agents
  bool hasVariableKeys = false;   // some key is a variable that can hold a function
  bool mayMakeAgentKeys = false;  // and what is under that key can be one agent or two
  bool hasKeysOfValues = false;   // pk, sk or k is applied to a variable that only its type keeps from being agents
};

FunctionUsage surveyFunctions(const Model& model);

}  // namespace pedigree::spdl
