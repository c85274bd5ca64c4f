#include "core/spdl/language/compiler.h"

#include <algorithm>
#include <utility>

#include "core/spdl/language/premises.h"
#include "core/spdl/language/role_compiler.h"
#include "core/text/wording.h"

namespace pedigree::spdl {
namespace {

using Kind = Clause::Kind;

// Each protocol holds a copy of every role, and each role a symbol for each of its cast.
constexpr std::size_t maxRoles = 256;
// Each also holds a copy of every constant.
constexpr std::size_t maxConstants = 5000;
// Far beyond what can be searched. They keep a generated or damaged file from stalling the reader.
constexpr std::size_t maxRoleEntries = 500;
constexpr std::size_t maxParts = 500000;

// Each declared name counts, and each clause that declares none, and each check that two agents differ.
std::size_t entriesOf(const Clause& role, std::size_t agentsKeptApart) {
  std::size_t entries = agentsKeptApart * (agentsKeptApart - 1) / 2;
  for (const Clause& clause : role.body) entries += std::max<std::size_t>(clause.names.size(), 1);
  return entries;
}

bool isInitiator(const Clause& role) {
  const auto first = std::ranges::find_if(
      role.body, [](const Clause& clause) { return clause.kind == Kind::Send || clause.kind == Kind::Receive; });
  return first == role.body.end() || first->kind == Kind::Send;
}

std::size_t partsOf(const std::vector<Clause>& clauses) {
  std::size_t parts = 0;
  for (const Clause& clause : clauses) {
    parts += partsOf(clause.body);
    for (const Expression* term : clause.terms) parts += term->size;
  }
  return parts;
}

Protocol emptyProtocol(const Clause& clause) {
  Protocol protocol{.name = std::string(clause.name.text), .place = clause.place};
  std::vector<Symbol> agents;
  for (const Word& role : clause.names) {
    if (std::ranges::count(protocol.roleNames, role.text) > 0) continue;
    protocol.roleNames.emplace_back(role.text);
    agents.push_back({std::string(role.text), Symbol::Kind::Agent, {agentType}});
  }
  for (const std::string& role : protocol.roleNames) {
    protocol.roles.push_back({.protocol = protocol.name,
                              .name = role,
                              .cast = protocol.roleNames,
                              .symbols = agents,
                              .isHelper = protocol.name.starts_with('@')});
  }
  return protocol;
}

class Compiler {
 public:
  Compiler(Model& model, const Options& options, Diagnostics& diagnostics)
      : model_(model), options_(options), diagnostics_(diagnostics), scope_(model, diagnostics) {}

  void add(const Clause& clause) {
    if (clause.kind == Kind::Protocol) {
      addProtocol(clause);
    } else if (clause.kind != Kind::Option) {
      addDeclaration(clause);
    }
  }

 private:
  void addDeclaration(const Clause& clause) {
    const Signature& shared = model_.signature;
    if (shared.constants.size() + shared.compromised.size() + clause.names.size() > maxConstants) {
      fail(clause.place,
           "a file can hold " + std::to_string(maxConstants) + " constants and compromised terms at most");
    } else if (!clause.names.empty()) {
      scope_.declare(clause);
    } else if (clause.kind == Kind::Knows) {
      // It has no effect in Scyther either, but its names must be declared.
      for (const Expression* term : clause.terms) scope_.resolve(*term);
    } else {
      addPremise(clause, scope_, model_.signature, diagnostics_);
    }
  }

  void addProtocol(const Clause& clause) {
    roles_ += clause.names.size();
    if (roles_ > maxRoles) {
      fail(clause.place, "a file can hold " + std::to_string(maxRoles) + " roles at most");
      return;
    }
    if (std::ranges::count(model_.protocols, clause.name.text, &Protocol::name) > 0) {
      fail(clause.name.place, "there is already a protocol called " + quote(clause.name.text));
      return;
    }
    Protocol& protocol = model_.protocols.emplace_back(emptyProtocol(clause));
    claimLabels_.clear();
    definedRoles_.clear();
    scope_.enterProtocol(clause);
    for (const Clause& inner : clause.body) {
      if (inner.kind == Kind::Role) {
        addRole(protocol, inner);
      } else {
        addDeclaration(inner);
      }
    }
    scope_.leave();
  }

  void addRole(Protocol& protocol, const Clause& clause) {
    const auto role = std::ranges::find(protocol.roles, clause.name.text, &Role::name);
    if (role == protocol.roles.end()) {
      warn(clause.name.place, "this role is left out, since protocol " + protocol.name + " lists no role " +
                                  quote(clause.name.text) + suggestion(clause.name.text, protocol.roleNames));
      return;
    }
    if (entriesOf(clause, options_.hasUniqueInitiators || options_.hasUniqueResponders ? role->cast.size() : 0) +
            role->steps.size() + role->symbols.size() - role->cast.size() >
        maxRoleEntries) {
      fail(clause.name.place, "a role can hold " + std::to_string(maxRoleEntries) + " events and names at most");
      return;
    }
    const auto index = static_cast<std::size_t>(role - protocol.roles.begin());
    const auto [entry, isNew] =
        definedRoles_.try_emplace(role->name, protocol, index, claimLabels_, scope_, diagnostics_);
    RoleCompiler& events = entry->second;
    if (!isNew) {
      warn(clause.name.place, "the role " + quote(role->name) + " is defined twice, so these events follow the others");
    } else if (!role->isHelper && (isInitiator(clause) ? options_.hasUniqueInitiators : options_.hasUniqueResponders)) {
      events.keepAgentsApart(clause.place);
    }
    role->isSingular |= clause.isSingular || (options_.hasSingularRoles && !role->isHelper);
    scope_.enterRole(*role);
    for (const Clause& inner : clause.body) {
      if (!isEvent(inner)) {
        addDeclaration(inner);
      } else if (inner.kind != Kind::Claim || !options_.dropsClaims) {
        events.addEvent(inner);
      }
    }
    events.addGeneratedClaims(options_, clause.place);
    scope_.leave();
  }

  static bool isEvent(const Clause& clause) {
    return clause.kind == Kind::Send || clause.kind == Kind::Receive || clause.kind == Kind::Claim ||
           clause.kind == Kind::Match || clause.kind == Kind::Mismatch;
  }

  void fail(Place place, std::string message) { diagnostics_.push_back(errorAt(place, std::move(message))); }
  void warn(Place place, std::string message) { diagnostics_.push_back(warningAt(place, std::move(message))); }

  Model& model_;
  const Options& options_;
  Diagnostics& diagnostics_;
  Scope scope_;
  std::set<std::string> claimLabels_;
  std::map<std::string, RoleCompiler> definedRoles_;
  std::size_t roles_ = 0;
};

}  // namespace

Model compile(const Syntax& syntax, const Options& options, Diagnostics& diagnostics) {
  Model model;
  if (partsOf(syntax.clauses) > maxParts) {
    diagnostics.push_back(errorAt(
        {1, 1}, "with its macros expanded, this file has more than " + std::to_string(maxParts) + " parts of terms"));
    return model;
  }
  for (const std::string& option : options.unfollowed) addCaveat(model.signature, option);
  model.signature.hasOneRolePerAgent = options.hasOneRolePerAgent;
  Compiler compiler(model, options, diagnostics);
  for (const Clause& clause : syntax.clauses) compiler.add(clause);
  recogniseStandardAgents(model.signature);
  if (model.protocols.empty()) diagnostics.push_back(errorAt({1, 1}, "this file defines no protocol"));
  return model;
}

}  // namespace pedigree::spdl
