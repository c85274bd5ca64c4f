#include "prover/smt/solver.h"

#include <z3++.h>

#include <algorithm>
#include <optional>
#include <unordered_map>
#include <utility>

#include "core/theory/theory.h"
#include "prover/limits/watchdog.h"

namespace pedigree {
namespace {

// In Z3's own count, for each level of depth.
constexpr unsigned workForEachLevel = 150'000;
// An instantiation weighs 1, or this much if it brings in new actions or runs.
constexpr unsigned weightOfExistence = 25;

bool saysExists(const Formula& formula) {
  return formula.kind == Formula::Kind::Exists || std::ranges::any_of(formula.parts, saysExists);
}

// Each use of an honesty assumption brings in a further run, and on a false claim that need never end. A proof goes
// back through no more runs than the claimant has actions.
unsigned depthOf(const Problem& problem) {
  if (problem.depth > 0) return problem.depth;
  return std::max(2U, static_cast<unsigned>(std::ranges::count(problem.constants, Sort::Action, &Variable::sort)));
}

bool haveSamePremises(const Problem& one, const Problem& other) {
  const auto areAlike = [](const Declaration& first, const Declaration& second) {
    return first.name == second.name && first.arguments == second.arguments && first.result == second.result;
  };
  return one.constants == other.constants && std::ranges::equal(one.declarations, other.declarations, areAlike) &&
         std::ranges::equal(one.premises, other.premises, {}, &Premise::formula, &Premise::formula);
}

// Turns formulas in plain form into Z3's.
class Encoder {
 public:
  Encoder(z3::context& context, const Vocabulary& vocabulary) : context_(context), vocabulary_(vocabulary) {}

  z3::expr encode(const Formula& formula) {
    if (!formula.variables.empty()) return quantify(formula);
    if (formula.kind == Formula::Kind::Atom) return apply(formula.predicate, formula.terms);
    if (formula.kind == Formula::Kind::Equal) return encode(formula.terms.front()) == encode(formula.terms.back());
    z3::expr_vector parts(context_);
    for (const Formula& part : formula.parts) parts.push_back(encode(part));
    if (formula.kind == Formula::Kind::Not) return !parts[0];
    if (formula.kind == Formula::Kind::Implies) return z3::implies(parts[0], parts[1]);
    if (formula.kind == Formula::Kind::Iff) return parts[0] == parts[1];
    if (parts.empty()) return context_.bool_val(formula.kind == Formula::Kind::And);
    return formula.kind == Formula::Kind::And ? z3::mk_and(parts) : z3::mk_or(parts);
  }

  z3::expr distinctTexts() {
    z3::expr_vector texts(context_);
    for (const std::string& text : vocabulary_.texts) texts.push_back(apply(text, {}));
    return z3::distinct(texts);
  }

 private:
  z3::sort sortOf(Sort sort) { return context_.uninterpreted_sort(sort == Sort::Action ? "Action" : "Term"); }

  z3::expr apply(const std::string& name, const std::vector<Term>& terms) {
    auto function = functions_.find(name);
    if (function == functions_.end()) {
      const Declaration& declaration = vocabulary_.symbols.at(name);
      z3::sort_vector domain(context_);
      for (const Sort sort : declaration.arguments) domain.push_back(sortOf(sort));
      const z3::sort range = declaration.result ? sortOf(*declaration.result) : context_.bool_sort();
      function = functions_.emplace(name, context_.function(name.c_str(), domain, range)).first;
    }
    z3::expr_vector arguments(context_);
    for (const Term& term : terms) arguments.push_back(encode(term));
    return function->second(arguments);
  }

  z3::expr encode(const Term& term) {
    if (const auto known = encoded_.find(&term.parts()); known != encoded_.end()) return known->second.second;
    z3::expr made = term.is(Term::Kind::Name) ? variable(term.label()) : apply(term.label(), term.parts());
    encoded_.try_emplace(&term.parts(), term, made);
    return made;
  }

  z3::expr variable(const std::string& name) {
    const auto binder = std::ranges::find(bound_.rbegin(), bound_.rend(), name, &Variable::name);
    return {context_, Z3_mk_bound(context_, static_cast<unsigned>(binder - bound_.rbegin()), sortOf(binder->sort))};
  }

  z3::ast encodePattern(const std::vector<Term>& pattern) {
    z3::expr_vector terms(context_);
    for (const Term& term : pattern) terms.push_back(encode(term));
    const z3::array<Z3_ast> raw(terms);
    Z3_pattern made = Z3_mk_pattern(context_, raw.size(), raw.ptr());
    context_.check_error();
    return {context_, Z3_pattern_to_ast(context_, made)};
  }

  z3::expr quantify(const Formula& formula) {
    bound_.insert(bound_.end(), formula.variables.begin(), formula.variables.end());
    auto outside = std::exchange(encoded_, {});
    const z3::expr body = encode(formula.parts.front());
    z3::ast_vector kept(context_);
    std::vector<Z3_pattern> patterns;
    for (const std::vector<Term>& pattern : formula.patterns) {
      kept.push_back(encodePattern(pattern));
      patterns.push_back(reinterpret_cast<Z3_pattern>(static_cast<Z3_ast>(kept.back())));  // NOLINT
    }
    std::vector<Z3_sort> sorts;
    std::vector<Z3_symbol> names;
    for (const Variable& variable : formula.variables) {
      kept.push_back(sortOf(variable.sort));
      sorts.push_back(sortOf(variable.sort));
      names.push_back(context_.str_symbol(variable.name.c_str()));
    }
    bound_.resize(bound_.size() - formula.variables.size());
    encoded_ = std::move(outside);
    Z3_ast made = Z3_mk_quantifier(context_, formula.kind == Formula::Kind::Forall,
                                   saysExists(formula.parts.front()) ? weightOfExistence : 0,
                                   static_cast<unsigned>(patterns.size()), patterns.data(),
                                   static_cast<unsigned>(sorts.size()), sorts.data(), names.data(), body);
    context_.check_error();
    return {context_, made};
  }

  z3::context& context_;
  const Vocabulary& vocabulary_;
  std::map<std::string, z3::func_decl> functions_;
  std::vector<Variable> bound_;
  // By node, under the innermost quantifier. Each entry keeps its node alive.
  std::unordered_map<const void*, std::pair<Term, z3::expr>> encoded_;
};

}  // namespace

class Solver::Context {
 public:
  Context() {
    Encoder encoder(context_, vocabulary_);
    const std::vector<Declaration> declarations = declarationsOf({}, {});
    for (const Theory::Axiom& axiom : theory().axioms) {
      axioms_.push_back(encoder.encode(plainForm(axiom.formula, declarations, {}, vocabulary_)));
    }
  }

  SolverAnswer ask(const Problem& problem, Limits& limits, const std::vector<std::string>* axioms) {
    const Question question = translate(problem, axioms, limits.checkpoint());
    z3::solver solver = configuredSolver(problem);
    bool isProved = false;
    watchdog_.watch(limits, [&] {
      for (const z3::expr& assertion : question.assertions) solver.add(assertion);
      isProved = solver.check(question.switches) == z3::unsat;
    });
    if (limits.wereReached()) throw Interrupted{};
    SolverAnswer answer = isProved ? proofFrom(solver.unsat_core()) : SolverAnswer{};
    answer.work = workSinceLastTime(solver);
    return answer;
  }

 private:
  struct Question {
    std::vector<z3::expr> assertions;
    z3::expr_vector switches;  // one for each axiom and premise, which tell those that a proof has used
  };

  // One question after another has the same premises, and to translate them can take longer than to answer it.
  struct Premises {
    Problem of;
    Vocabulary vocabulary;
    std::vector<z3::expr> encoded;
  };

  Premises translatePremises(const Problem& problem, const Checkpoint& checkpoint) {
    Premises result{{.declarations = problem.declarations, .constants = problem.constants}, vocabulary_};
    Encoder encoder(context_, result.vocabulary);
    for (const Premise& premise : problem.premises) {
      checkpoint.pass();
      result.of.premises.push_back(premise);
      result.encoded.push_back(
          encoder.encode(plainForm(premise.formula, problem.declarations, problem.constants, result.vocabulary)));
    }
    return result;
  }

  Question translate(const Problem& problem, const std::vector<std::string>* axioms, const Checkpoint& checkpoint) {
    Question question{.switches = z3::expr_vector(context_)};
    const auto offer = [&](const z3::expr& fact, std::size_t number) {
      const z3::expr isOn = context_.constant(context_.int_symbol(static_cast<int>(number)), context_.bool_sort());
      question.switches.push_back(isOn);
      question.assertions.push_back(z3::implies(isOn, fact));
    };
    for (std::size_t i = 0; i < axioms_.size(); ++i) {
      if (axioms == nullptr || std::ranges::count(*axioms, theory().axioms[i].name) > 0) offer(axioms_[i], i);
    }
    if (!premises_ || !haveSamePremises(premises_->of, problem)) {
      premises_.reset();
      premises_ = translatePremises(problem, checkpoint);
    }
    for (std::size_t i = 0; i < premises_->encoded.size(); ++i) offer(premises_->encoded[i], axioms_.size() + i);
    checkpoint.pass();
    Vocabulary vocabulary = premises_->vocabulary;
    Encoder encoder(context_, vocabulary);
    question.assertions.push_back(
        !encoder.encode(plainForm(problem.claim, problem.declarations, problem.constants, vocabulary)));
    question.assertions.push_back(encoder.encode(plainBackground(problem.constants, vocabulary)));
    question.assertions.push_back(encoder.distinctTexts());
    return question;
  }

  // Time and memory are left to the watchdog. Z3's SMT core never reads `max_memory`, and `memory_high_watermark` is
  // one value for the process, ends at 4 GB and counts none of our own memory.
  z3::solver configuredSolver(const Problem& problem) {
    z3::solver solver(context_, z3::solver::simple());
    const double heaviestChain = (depthOf(problem) + 1) * weightOfExistence - 1;
    z3::params settings(context_);
    settings.set("auto_config", false);
    settings.set("mbqi", false);
    settings.set("ctrl_c", false);
    settings.set("case_split", 3U);  // By the structure of the formulas, which takes 40% less time than by activity.
    settings.set("qi.eager_threshold", heaviestChain);
    settings.set("qi.lazy_threshold", heaviestChain);
    settings.set("rlimit", workForEachLevel * depthOf(problem));
    solver.set(settings);
    return solver;
  }

  SolverAnswer proofFrom(const z3::expr_vector& core) {
    std::set<std::size_t> numbers;
    for (const z3::expr& used : core) numbers.insert(static_cast<std::size_t>(used.decl().name().to_int()));
    SolverAnswer answer{.isProved = true};
    for (const std::size_t number : numbers) {
      if (number < axioms_.size()) {
        answer.axioms.push_back(theory().axioms[number].name);
      } else {
        answer.premises.push_back(number - axioms_.size());
      }
    }
    return answer;
  }

  // Z3 counts for the whole context, in 32 bits.
  std::uint32_t workSinceLastTime(const z3::solver& solver) {
    const z3::stats statistics = solver.statistics();
    for (unsigned i = 0; i < statistics.size(); ++i) {
      if (statistics.key(i) != "rlimit count" || !statistics.is_uint(i)) continue;
      const std::uint32_t before = std::exchange(work_, statistics.uint_value(i));
      return work_ - before;
    }
    return 0;
  }

  z3::context context_;
  Vocabulary vocabulary_;
  std::vector<z3::expr> axioms_;
  std::optional<Premises> premises_;
  std::uint32_t work_ = 0;
  Watchdog watchdog_{[this] { context_.interrupt(); }};
};

Solver::Solver() = default;
Solver::~Solver() = default;

SolverAnswer Solver::ask(const Problem& problem, Limits& limits, const std::vector<std::string>* axioms) {
  if (limits.areReached()) return {};
  try {
    if (!context_) context_ = std::make_unique<Context>();
    return context_->ask(problem, limits, axioms);
  } catch (const Interrupted&) {
    context_.reset();  // An interrupt may linger in it.
  } catch (const z3::exception& error) {
    // Z3 throws when it is interrupted outside a check, and when it refuses a user's pattern. Nothing is proved then.
    context_.reset();
    if (std::string_view(error.msg()) == "out of memory") throw std::bad_alloc();
  }
  return {};
}

}  // namespace pedigree
