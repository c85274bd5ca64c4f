// A protocol compiled for the search: each term of each role is interned once, and all runs of the role share it.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <tuple>
#include <vector>

#include "core/protocol/protocol.h"

namespace pedigree::search {

using Index = std::uint32_t;
inline constexpr Index none = UINT32_MAX;

// The set of types that a variable admits, or that a value has.
using Types = std::uint64_t;
inline constexpr Types anyType = ~Types{0};
inline constexpr Types untypedValue = 1;  // a compound term or a text: only an opaque variable admits it
inline constexpr Types agentValue = 2;
inline constexpr Types timeValue = 4;
inline constexpr Types reusedValue = 8;

enum class Honesty : std::uint8_t { Open, Honest, Dishonest };

struct Node {
  enum class Kind : std::uint8_t {
    Variable,  // left is its slot in the run, as for the next two
    Wildcard,  // stands for anything in a pattern that is only matched against, never received
    Fresh,
    Constant,
    Pair,
    Encryption,
    Power,
    SharedKey,
    DirectedKey,
    Hash,  // this and the next two have a left part only; right tells one hash function from another
    PublicKey,
    PrivateKey,
  };

  Kind kind = Kind::Constant;
  bool isPublic = false;            // the attacker has it from the start, whatever the run's values are
  bool isOwnSecret = false;         // a Hash, of its owner's private key
  Honesty honesty = Honesty::Open;  // of an agent constant, or of the variable for the run's own agent
  Index left = none;
  Index right = none;
  Index inverse = none;  // the key that opens what this one closes; none for a variable
  // For the equation (g^x)^y = (g^y)^x. Of a power: g to its exponent. Of a variable that is the base of a power: g to
  // a variable that stands for nothing else.
  Index half = none;
  Types types = untypedValue;

  [[nodiscard]] bool isAtom() const { return kind <= Kind::Constant; }
  [[nodiscard]] bool isOpaque() const { return kind == Kind::Variable && types == anyType; }
  [[nodiscard]] bool hasTwoParts() const { return kind >= Kind::Pair && kind <= Kind::DirectedKey; }
  [[nodiscard]] bool isLongTermKey() const {
    return kind == Kind::SharedKey || kind == Kind::DirectedKey || kind == Kind::PrivateKey;
  }
};

// A Condition with its terms compiled.
struct Test {
  const Condition* condition = nullptr;
  std::vector<Test> parts;
  std::vector<Index> terms;  // one for each operand
  Index lifetime = none;
};

struct Script {
  struct Line {
    Step::Kind kind = Step::Kind::Send;
    Index term = none;
    Index pattern = none;
    Index lifetime = none;
    Test guard;
  };

  std::vector<Line> steps;
  std::vector<Index> slots;  // the role's symbols, index for index, then its wildcards and spare exponents
  std::vector<Index> cast;
  Index agent = none;
  std::vector<std::pair<Index, Index>> distinct;
  std::vector<Index> mismatches;  // indices into `steps`, as are the next two
  std::vector<Index> memories;    // the Once steps
  std::vector<Index> timed;       // those that read the clock

  // A term, and the first step in which the role reads or builds it.
  struct Encounter {
    Index term = none;
    Index step = 0;
  };
  std::vector<Encounter> encounters;                // empty unless some role refuses what it has seen
  std::vector<std::pair<Index, Encounter>> unseen;  // each step that does, with each value that it checks
};

class Model {
 public:
  Model(const Protocol& protocol, bool untyped);

  // A term in the words of a role. Its names that are neither symbols nor constants become wildcards.
  Index compile(std::size_t role, const Term& term);
  // `scope` has the roles of the runs that the condition speaks of. The condition must outlive the result.
  Test compile(const Condition& condition, std::vector<std::size_t> scope);

  // The variables of a formula are like those of one more role, which has no steps. Their names differ.
  [[nodiscard]] std::size_t formulaRole() const { return scripts_.size() + 1; }
  Index declare(const Variable& variable, Node::Kind kind);
  [[nodiscard]] const Script& formulaScript() const { return formulaScript_; }
  [[nodiscard]] const std::vector<Symbol>& formulaSymbols() const { return formulaSymbols_; }

  [[nodiscard]] const Protocol& protocol() const { return *protocol_; }
  [[nodiscard]] const Node& node(Index index) const { return nodes_[index]; }
  [[nodiscard]] std::size_t nodeCount() const { return nodes_.size(); }
  [[nodiscard]] const std::vector<Script>& scripts() const { return scripts_; }
  [[nodiscard]] const std::vector<Index>& compromised() const { return compromised_; }
  [[nodiscard]] const std::vector<std::string>& lifetimes() const { return lifetimes_; }
  // What a Constant node was made from, or the name of a Hash node's function.
  [[nodiscard]] const Term& constant(Index index) const { return constants_[index]; }
  [[nodiscard]] std::vector<std::string> typeNames(Types types) const;

  // Appends the node and its parts. A part is carried if pairs and the contents of encryptions lead to it.
  void collect(Index index, bool carriedOnly, std::vector<Index>& parts) const;
  // The parts, other than variables, of what roles send or check and of what is compromised.
  [[nodiscard]] std::vector<Index> speltOut(bool carriedOnly) const;
  // False only if the two are unequal in all runs.
  [[nodiscard]] bool mayUnify(Index one, Index other) const;

  // Empty, or what the search cannot reason about. It may then miss attacks, so it proves nothing.
  [[nodiscard]] const std::string& blindSpot() const { return blindSpot_; }

 private:
  void declareSymbols(std::size_t role);
  void compileSteps(std::size_t role);
  void noteEncounters(std::size_t role);
  Index addVariable(std::size_t role, const Symbol& symbol, Honesty honesty);
  Index compileMismatch(std::size_t role, std::size_t step, const std::set<std::string>& bound);
  Index addSlot(std::size_t role, const std::string& name, Node node);
  Index compileName(std::size_t role, const Term& name);
  Index compilePower(std::size_t role, Index base, Index exponent);
  Index halfWith(Index exponent);
  Index compileConstant(const Term& term);
  Index constantNumber(const Term& term);
  Index intern(Node::Kind kind, Index left, Index right);
  [[nodiscard]] bool hasOpenInverse(Index key) const;
  Index invert(Index key);
  Types typeNamed(const std::string& name);
  Types typesOfValue(const std::vector<std::string>& names);
  Types typesOfVariable(const Symbol& symbol);

  const Protocol* protocol_;
  bool untyped_;
  std::vector<Node> nodes_;
  std::vector<Script> scripts_;
  Script formulaScript_;
  std::vector<Symbol> formulaSymbols_;
  std::vector<Index> compromised_;
  std::vector<Term> constants_;
  std::vector<std::string> typeNames_;
  std::vector<std::string> lifetimes_;
  std::vector<std::map<std::string, Index>> symbols_;
  std::map<std::tuple<Node::Kind, Index, Index>, Index> interned_;
  std::string blindSpot_;
};

}  // namespace pedigree::search
