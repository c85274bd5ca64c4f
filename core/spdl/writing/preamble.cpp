#include "core/spdl/writing/preamble.h"

#include <algorithm>
#include <map>
#include <set>

#include "core/spdl/language/spelling.h"
#include "core/spdl/writing/refusals.h"
#include "core/spdl/writing/translation.h"
#include "core/text/wording.h"

namespace pedigree::spdl {
namespace {

using Kind = Vocabulary::Kind;

class Preamble {
 public:
  explicit Preamble(Vocabulary& vocabulary) : vocabulary_(vocabulary) {}

  void add(const Protocol& protocol) {
    const Signature& signature = protocol.signature;
    for (const Constant& constant : signature.constants)
      declare(constant, constantWord(constant, protocol, vocabulary_));
    const Role nobody;
    Translation translation(protocol, nobody, vocabulary_);
    const auto addPairs = [&](const std::string& keyword, const auto& pairs) {
      // Of two inverses of one key, the model has the one that counts first, and SPDL has it last.
      for (const auto& [one, other] : std::vector(pairs.rbegin(), pairs.rend())) {
        addOnce(premises_, keyword + "(" + translation.wordFor(one) + ", " + translation.wordFor(other) + ");\n");
      }
    };
    if (signature.hasOneRolePerAgent) addOnce(premises_, "option \"--one-role-per-agent\";\n");
    addPairs("inversekeys", signature.inverseKeys);
    addPairs("inversekeyfunctions", signature.inverseKeyFunctions);
    for (const Term& term : signature.compromised) {
      addOnce(premises_, "compromised " + spellList(translation.translate(term)) + ";\n");
    }
    hasSharedKeys_ =
        hasSharedKeys_ || findTerm(protocol, Term::Kind::SharedKey) || findTerm(protocol, Term::Kind::DirectedKey);
    for (const std::vector<std::string>& group : protocol.distinct) {
      // The run's own agent is honest.
      mostDishonest_ = std::max(mostDishonest_, std::min(group.size(), protocol.roleNames.size() - 1));
    }
  }

  std::string write() {
    completeAttacker();
    for (const std::string& text : vocabulary_.words(Kind::Text)) {
      constants_[{"const", vocabulary_.word(Kind::Type, "of texts", "Text")}].push_back(text);
    }
    std::string constants;
    for (const auto& [sort, words] : constants_) {
      constants += sort.first + " " + join(words, ", ") + (sort.second.empty() ? "" : ": " + sort.second) + ";\n";
    }
    std::vector<std::string> types = vocabulary_.words(Kind::Type);
    std::erase_if(types, isBuiltInType);
    return clause("usertype", types) + clause("hashfunction", vocabulary_.words(Kind::Hash)) + constants +
           join(premises_, "");
  }

 private:
  static std::string clause(const std::string& keyword, const std::vector<std::string>& words) {
    return words.empty() ? "" : keyword + " " + join(words, ", ") + ";\n";
  }

  static void addOnce(std::vector<std::string>& lines, const std::string& line) {
    if (std::ranges::count(lines, line) == 0) lines.push_back(line);
  }

  void declare(const Constant& constant, const std::string& word) {
    const std::string type = constant.types.empty() ? "" : vocabulary_.word(Kind::Type, constant.types.front());
    addOnce(constants_[{constant.isSecret ? "secret" : "const", type}], word);
    if (std::ranges::count(constant.types, agentType) > 0) (constant.isDishonest ? dishonest_ : honest_).insert(word);
  }

  void declareAgent(const std::string& name, bool isDishonest) {
    const std::string word = vocabulary_.word(Kind::Agent, name);
    if (honest_.contains(word) || dishonest_.contains(word)) return;
    declare({.types = {agentType}, .isDishonest = isDishonest}, word);
  }

  // Scyther has one dishonest agent, Eve, who shares keys with only some of the others. Our attacker has as many as it
  // likes, which it needs where roles are distinct, and each shares keys with all.
  void completeAttacker() {
    if (hasSharedKeys_) {
      for (const char* name : {"Alice", "Bob", "Charlie"}) declareAgent(name, false);
      declareAgent("Eve", true);
    }
    for (std::size_t i = 2; i <= mostDishonest_; ++i) declareAgent("Eve" + std::to_string(i), true);
    for (const std::string& agent : dishonest_) {
      premises_.push_back("untrusted " + agent + ";\ncompromised sk(" + agent + ");\n");
      if (!hasSharedKeys_) continue;
      for (const std::string& other : honest_)
        premises_.push_back(clause("compromised", {key(agent, other), key(other, agent)}));
      for (const std::string& other : dishonest_) premises_.push_back(clause("compromised", {key(agent, other)}));
    }
  }

  static std::string key(const std::string& from, const std::string& to) { return "k(" + from + ", " + to + ")"; }

  Vocabulary& vocabulary_;
  std::map<std::pair<std::string, std::string>, std::vector<std::string>> constants_;  // by keyword and type
  std::vector<std::string> premises_;
  std::set<std::string> honest_;
  std::set<std::string> dishonest_;
  bool hasSharedKeys_ = false;
  std::size_t mostDishonest_ = 0;
};

}  // namespace

std::string writePreamble(const std::vector<const Protocol*>& protocols, Vocabulary& vocabulary) {
  Preamble preamble(vocabulary);
  for (const Protocol* protocol : protocols) preamble.add(*protocol);
  return preamble.write();
}

}  // namespace pedigree::spdl
