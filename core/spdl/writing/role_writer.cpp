#include "core/spdl/writing/role_writer.h"

#include <algorithm>

#include "core/spdl/language/model.h"
#include "core/spdl/language/spelling.h"
#include "core/spdl/writing/refusals.h"
#include "core/spdl/writing/translation.h"
#include "core/text/wording.h"

namespace pedigree::spdl {
namespace {

using Kind = Vocabulary::Kind;
using Lines = std::vector<std::string>;

bool holdsOpaque(const Term& term, const Role& role) {
  return std::ranges::any_of(
      role.symbols, [&](const Symbol& symbol) { return isOpaque(symbol) && contains(term, Term::name(symbol.name)); });
}

// Scyther counts a signal only if a later send of that run leads to the claim, so it stands before the partner's last.
std::size_t signalPosition(const Agreement& agreement, const Role& partner) {
  const std::size_t steps = std::min(std::max<std::size_t>(agreement.partnerSteps, 1), partner.steps.size());
  return steps > 0 && partner.steps[steps - 1].kind == Step::Kind::Send ? steps - 1 : steps;
}

class RoleWriter {
 public:
  RoleWriter(const Protocol& protocol, std::size_t index, Vocabulary& vocabulary)
      : protocol_(protocol),
        index_(index),
        role_(protocol.roles[index]),
        vocabulary_(vocabulary),
        translation_(protocol, role_, vocabulary),
        self_(translation_.wordFor(role_.name)) {}

  std::string write() {
    const Lines symbols = declarations();
    const Lines steps = events();
    std::vector<std::string> paragraphs;
    for (const Lines& lines : {symbols, assumptions(), keyOrderings(), steps}) {
      if (!lines.empty()) paragraphs.push_back("    " + join(lines, "\n    ") + "\n");
    }
    return (role_.isSingular ? "  singular role " : "  role ") + self_ + " {\n" + join(paragraphs, "\n") + "  }\n";
  }

 private:
  std::string item(const Term& term) { return spell(translation_.translate(term)); }
  std::string list(const Term& term) { return spellList(translation_.translate(term)); }

  Lines declarations() {
    Lines lines;
    for (const Symbol& symbol : role_.symbols) {
      if (symbol.kind == Symbol::Kind::Agent) continue;
      std::vector<std::string> types;
      for (const std::string& type : symbol.types) types.push_back(vocabulary_.word(Kind::Type, type));
      if (isOpaque(symbol)) types.emplace_back(ticketType);
      lines.push_back((symbol.kind == Symbol::Kind::Fresh ? "fresh " : "var ") + translation_.wordFor(symbol.name) +
                      (types.empty() ? "" : ": " + join(types, ", ")) + ";" +
                      (symbol.standsFor ? "  // " + toString(*symbol.standsFor) : ""));
    }
    return lines;
  }

  Lines assumptions() {
    Lines lines;
    for (const std::string& name : role_.cast) {
      const Constant* trusted = findConstant(protocol_.signature, name);
      if (trusted == nullptr || findSymbol(role_, name) != nullptr) continue;
      lines.push_back("match(" + translation_.wordFor(name) + ", " + constantWord(*trusted, protocol_, vocabulary_) +
                      ");");
    }
    for (const std::vector<std::string>& group : protocol_.distinct) {
      for (std::size_t i = 0; i < group.size() && index_ < protocol_.roleNames.size(); ++i) {
        for (std::size_t j = i + 1; j < group.size(); ++j) {
          if (group[i] == group[j]) continue;
          lines.push_back("not match(" + translation_.wordFor(group[i]) + ", " + translation_.wordFor(group[j]) + ");");
        }
      }
    }
    return lines;
  }

  // The run offers both orders under a key that nobody else has, and takes back whichever the attacker returns.
  Lines keyOrderings() {
    if (translation_.orderings().empty()) return {};
    Lines lines{"// A shared key works both ways, so its owners are taken in either order."};
    for (const auto& [owners, ordering] : translation_.orderings()) {
      const std::string both = owners.first + " " + owners.second;
      const std::string seal = vocabulary_.word(Kind::Local, "seal " + both, "seal" + owners.first + owners.second);
      const std::string label =
          vocabulary_.word(Kind::Label, self_ + " " + both, "!" + self_ + "-" + owners.first + owners.second);
      const std::string start = "_" + label + "(" + self_ + ", " + self_ + ", {";
      const std::string chosen = ordering.first + ", " + ordering.second;
      lines.push_back("fresh " + seal + ": Nonce; var " + chosen + ": Agent;");
      lines.push_back("send" + start + owners.first + ", " + owners.second + "}" + seal + ", {" + owners.second + ", " +
                      owners.first + "}" + seal + ");");
      lines.push_back("recv" + start + chosen + "}" + seal + ");");
    }
    return lines;
  }

  Lines events() {
    Lines lines;
    for (std::size_t i = 0; i <= role_.steps.size(); ++i) {
      for (const Goal& goal : protocol_.goals) {
        if (whyInexpressible(goal)) continue;
        const auto* agreement = std::get_if<Agreement>(&goal.property);
        if (agreement != nullptr && agreement->partner == index_ && signalPosition(*agreement, role_) == i) {
          lines.push_back("claim(" + self_ + ", Running, " + roleWord(goal.role) + agreedData(goal, agreement->theirs) +
                          ");");
        }
        if (goal.role != index_ || goal.steps != i) continue;
        lines.push_back("claim_" + vocabulary_.word(Kind::Label, goal.name) + "(" + self_ + ", " + claim(goal) + ");");
      }
      if (i < role_.steps.size()) lines.push_back(event(role_.steps[i]) + ";");
    }
    return lines;
  }

  std::string event(const Step& step) {
    if (isCommunication(step)) {
      return (step.kind == Step::Kind::Send ? "send_" : "recv_") + vocabulary_.word(Kind::Label, step.label) + "(" +
             item(step.from) + ", " + item(step.to) + ", " + list(step.term) + ")";
    }
    if (step.kind == Step::Kind::Signal) {
      return "claim(" + self_ + ", Running, " + item(items(step.term).front()) + signalledData(step.term) + ")";
    }
    return (step.kind == Step::Kind::Match ? "match(" : "not match(") + item(step.pattern) + ", " + item(step.term) +
           ")";
  }

  std::string claim(const Goal& goal) {
    if (const auto* secrecy = std::get_if<Secrecy>(&goal.property)) return "Secret, " + secret(secrecy->value);
    if (const auto* agreement = std::get_if<Agreement>(&goal.property)) {
      return "Commit, " + roleWord(agreement->partner) + agreedData(goal, agreement->ours);
    }
    if (const auto* commitment = std::get_if<Commitment>(&goal.property)) {
      return "Commit, " + roleWord(commitment->partner) + signalledData(commitment->signal);
    }
    if (const auto* links = std::get_if<Synchronisation>(&goal.property)) return links->ordered ? "Nisynch" : "Niagree";
    const auto* aliveness = std::get_if<Aliveness>(&goal.property);
    if (aliveness == nullptr) return "Reachable";
    std::string kind = aliveness->sameAgents ? "Weakagree" : "Alive";
    if (aliveness->roles.size() + (role_.isHelper ? 0 : 1) == role_.cast.size()) return kind;
    return kind + ", " + (aliveness->roles.empty() ? self_ : translation_.wordFor(aliveness->roles.front()));
  }

  // Scyther takes no tuple as a secret. Under a public key that opens it, it is as easy to come by.
  std::string secret(const Term& value) {
    return item(value.is(Term::Kind::Pair) ? Term::encryption(value, Term::text("together")) : value);
  }

  std::string roleWord(std::size_t role) { return translation_.wordFor(protocol_.roles[role].name); }

  // What follows the agent. Scyther wants something there.
  std::string signalledData(const Term& signal) {
    return ", " + list(signal.is(Term::Kind::Pair) ? signal.right() : Term::text("nothing"));
  }

  // A tag keeps the signal of one goal from answering another.
  std::string agreedData(const Goal& goal, const Term& view) {
    const Agreement& agreement = std::get<Agreement>(goal.property);
    const Term tag = Term::text("for " + goal.name);
    const std::vector<Term> parts = items(view, 3);
    if (parts.size() < 3) return ", " + item(tag);
    // Scyther would flatten the tuples that a ticket holds, and so overlook a difference.
    const bool hasTickets = holdsOpaque(agreement.ours, protocol_.roles[goal.role]) ||
                            holdsOpaque(agreement.theirs, protocol_.roles[agreement.partner]);
    if (hasTickets) return ", " + item(Term::encryption(parts.back(), tag));
    const bool hasRival = std::ranges::any_of(protocol_.goals, [&](const Goal& other) {
      const auto* rival = std::get_if<Agreement>(&other.property);
      return &other != &goal && other.role == goal.role && rival != nullptr && rival->partner == agreement.partner;
    });
    return ", " + list(hasRival ? Term::pair(tag, parts.back()) : parts.back());
  }

  const Protocol& protocol_;
  std::size_t index_;
  const Role& role_;
  Vocabulary& vocabulary_;
  Translation translation_;
  std::string self_;
};

}  // namespace

std::string writeRole(const Protocol& protocol, std::size_t role, Vocabulary& vocabulary) {
  return RoleWriter(protocol, role, vocabulary).write();
}

}  // namespace pedigree::spdl
