#include "core/protocol/usage.h"
#include "core/result/story.h"
#include "prover/replay/replay.h"
#include "tests/property/enumeration.h"
#include "tests/property/meaning.h"
#include "tests/property/sample.h"
#include "tests/support/narrations.h"
#include "tests/support/written_trace.h"

namespace pedigree::property {
namespace {

// A search that is bounded by runs, and not by the clock, gives the same answer on any machine.
ProveOptions searchUpTo(std::size_t runs) {
  return {.method = Method::Search, .timeLimit = 600, .maxRuns = runs, .jobs = 1};
}

void compare(const Protocol& protocol, const Goal& goal, const Result& result, std::size_t runs, std::size_t budget) {
  note(goal, result);
  // With an attack in hand, the questions left are whether the enumeration sees it too and whether a smaller one
  // exists.
  const std::size_t searchRuns = result.attack ? result.attack->runs.size() : runs;
  const Enumeration forward = enumerate(protocol, goal, std::min(runs, searchRuns), budget);
  if (forward.reachesGoal) RC_ASSERT(result.verdict != Verdict::Vacuous);
  if (forward.attack) {
    RC_LOG() << toText(tellAttack(protocol, goal, *forward.attack));
    RC_ASSERT(!flawInAttack(protocol, goal, *forward.attack));
    RC_ASSERT(result.verdict == Verdict::Attack);
    RC_ASSERT(runsOfAgents(protocol, result.attack.value()) <= runsOfAgents(protocol, *forward.attack));
  }
  if (result.verdict != Verdict::Attack) return;
  RC_ASSERT(!flawInAttack(protocol, goal, result.attack.value()));
  RC_ASSERT(breaksGoal(protocol, goal, *result.attack));
  RC_LOG() << toText(tellAttack(protocol, goal, *result.attack));
  if (searchRuns <= runs && forward.isComplete && isWithinEnumeration(protocol, goal, *result.attack)) {
    RC_ASSERT(forward.attack.has_value());
  }
}

TEST(Enumeration, FindsLowesAttackWithTwoRunsAndNoneOnTheRepair) {
  std::string text = written::needhamSchroeder;
  const Protocol flawed = written::protocol(text);
  const Protocol repaired = written::protocol(text.replace(text.find("{Na, Nb}"), 8, "{Na, Nb, B}"));
  for (std::size_t goal = 0; goal < flawed.goals.size(); ++goal) {
    EXPECT_FALSE(enumerate(flawed, flawed.goals[goal], 1, SIZE_MAX).attack);
    EXPECT_TRUE(enumerate(flawed, flawed.goals[goal], 2, SIZE_MAX).attack);
  }
  const Enumeration sound = enumerate(repaired, repaired.goals[0], 2, SIZE_MAX);
  EXPECT_TRUE(sound.reachesGoal && sound.isComplete && !sound.attack);
}

TEST(Enumeration, FindsAnExpiredKeyAndAReplayAndNeitherOnceTheyAreChecked) {
  const std::string text = narrations::protocolOf(R"(lifetime L; A: new key K; A: new time T; A -> B: {K, T}k(A -> B);
      A: new x; A -> B: {x}K; B: accept K once; B: accept T within L; leak K after T + L;
      goal g: B agrees injectively with A on x)");
  const auto enumerationOf = [](const std::string& variant) {
    const Protocol protocol = narrations::valid(variant).protocols.back();
    return enumerate(protocol, protocol.goals.front(), 3, SIZE_MAX);
  };
  EXPECT_TRUE(enumerationOf(narrations::edited(text, "B: accept T within L", "")).attack);
  EXPECT_TRUE(enumerationOf(narrations::edited(text, "B: accept K once", "")).attack);
  const Enumeration sound = enumerationOf(text);
  EXPECT_TRUE(sound.reachesGoal && sound.isComplete && !sound.attack);
}

// With no bound on its runs, the search goes for a proof.
RC_GTEST_PROP(Search, AgreesWithAForwardEnumerationOfTwoRuns, ()) {
  const Library library = validLibrary(anyProtocol().text);
  const Protocol& protocol = library.protocols.back();
  const std::vector<Result> results = proveLast(library, {.method = Method::Search, .timeLimit = 1, .jobs = 1});
  for (std::size_t i = 0; i < results.size(); ++i) {
    if (!results[i].isInterrupted) compare(protocol, protocol.goals[i], results[i], 2, 3'000);
  }
}

// Three runs cost much more, so this takes one goal of each protocol: the last that two runs do not break.
RC_GTEST_PROP(Search, AgreesWithAForwardEnumerationOfThreeRuns, ()) {
  const Library library = validLibrary(anyProtocol().text);
  const Protocol& protocol = library.protocols.back();
  const std::vector<Result> results = proveLast(library, searchUpTo(4));
  for (std::size_t i = results.size(); i-- > 0;) {
    if (results[i].attack && results[i].attack->runs.size() < 3) continue;
    return compare(protocol, protocol.goals[i], results[i], 3, 10'000);
  }
}

// A victim, its partner and a leak make three runs. That costs much, so this takes one goal of each protocol.
RC_GTEST_PROP(Search, AgreesWithAForwardEnumerationOnTimeCachesAndLeaks, ()) {
  const Library library = validLibrary(anyTimedProtocol().text);
  const Protocol& protocol = library.protocols.back();
  const std::vector<Result> results = proveLast(library, searchUpTo(4));
  RC_PRE(!results.empty());
  const auto goal = *rc::gen::resize(rc::kNominalSize, rc::gen::inRange<std::size_t>(0, results.size()));
  compare(protocol, protocol.goals[goal], results[goal], 3, 5'000);
}

// A role that runs alongside and gives something away: a key, or the use of one.
Role anyOracle() {
  const std::vector<std::vector<std::string>> exchanges{
      {"O", "sk(O)"},         {"O", "k(O, Peer), k(O -> Peer)"},           {"{m}pk(O)", "m"}, {"m", "{m}sk(O)"},
      {"{m}k(O, Peer)", "m"}, {"m", "mac(k(O, Peer), m), {m}k(O -> Peer)"}};
  const std::vector<std::string> exchange = *rc::gen::elementOf(exchanges);
  const Term self = Term::name("O");
  const Term peer = Term::name("Peer");
  return {.protocol = "Oracle",
          .name = "O",
          .cast = {"O", "Peer"},
          .symbols = {{"O", Symbol::Kind::Agent, {agentType}}, {"Peer", Symbol::Kind::Agent, {agentType}}, {"m"}},
          .steps = {{.kind = Step::Kind::Receive, .term = written::term(exchange[0]), .from = peer, .to = self},
                    {.kind = Step::Kind::Send, .term = written::term(exchange[1]), .from = self, .to = peer}},
          .isHelper = true};
}

void requireAttacksKept(const Protocol& protocol, const std::vector<Result>& before, const std::vector<Result>& after) {
  for (std::size_t i = 0; i < before.size(); ++i) {
    note(protocol.goals[i], after[i]);
    if (before[i].verdict == Verdict::Attack) RC_ASSERT(after[i].verdict == Verdict::Attack);
  }
}

RC_GTEST_PROP(Search, AnOracleForTheAttackerNeverRemovesAnAttack, ()) {
  Library library = validLibrary(anyProtocol().text);
  const std::vector<Result> before = proveLast(library, searchUpTo(3));
  Protocol& protocol = library.protocols.back();
  protocol.roles.push_back(anyOracle());
  const std::vector<Result> after = proveLast(library, searchUpTo(3));
  requireAttacksKept(protocol, before, after);
  for (std::size_t i = 0; i < after.size(); ++i) {
    if (!before[i].attack) compare(protocol, protocol.goals[i], after[i], 2, 2'000);
  }
}

RC_GTEST_PROP(Search, LeakingKeysNeverRemovesAnAttack, ()) {
  Library library = validLibrary(anyProtocol().text);
  const std::vector<Result> before = proveLast(library, searchUpTo(3));
  Protocol& protocol = library.protocols.back();
  for (Goal& goal : protocol.goals) {
    if (auto* secrecy = std::get_if<Secrecy>(&goal.property)) secrecy->afterKeysLeak = true;
  }
  for (const Constant& trusted : protocol.signature.constants) {
    protocol.signature.compromised.push_back(Term::privateKey(Term::name(trusted.name)));
  }
  requireAttacksKept(protocol, before, proveLast(library, searchUpTo(3)));
}

// Each goal is to hold though one secret leaks, at any time or later.
std::string withReveals(std::string text, const Protocol& protocol) {
  std::vector<std::string> secrets{"sk(A)", "sk(B)", "k(A, B)", "k(A -> B)", "sk(" + protocol.roleNames.back() + ")"};
  for (const Creation& creation : statementsOf<Creation>(protocol.statements))
    secrets.insert(secrets.end(), creation.names.begin(), creation.names.end());
  for (auto at = text.find("goal g"); at != std::string::npos; at = text.find("goal g", at + 1)) {
    const bool isLater = *rc::gen::element(false, false, true);
    text.insert(text.find('\n', at), " though " + *rc::gen::elementOf(secrets) + (isLater ? " leaks later" : " leaks"));
  }
  return text;
}

TEST(Search, AgreesWithAForwardEnumerationThoughASecretLeaks) {
  std::size_t kept = 0;
  std::size_t lost = 0;
  EXPECT_TRUE(rc::check([&] {
    const std::string text = anyProtocol().text;
    const Library plain = validLibrary(text);
    const Library library = validLibrary(withReveals(text, plain.protocols.back()));
    const Protocol& protocol = library.protocols.back();
    const std::vector<Result> before = proveLast(plain, searchUpTo(3));
    const std::vector<Result> after = proveLast(library, searchUpTo(3));
    for (std::size_t i = 0; i < after.size(); ++i) {
      if (before[i].attack) {
        RC_ASSERT(after[i].verdict == Verdict::Attack);
        continue;
      }
      compare(protocol, protocol.goals[i], after[i], 2, 3'000);
      if (after[i].verdict == Verdict::Proved) ++kept;
      if (after[i].attack) ++lost;
    }
  }));
  EXPECT_GE(kept, 30U);
  EXPECT_GE(lost, 10U);
}

// Where one of the lines that hold `words` starts, and its length.
std::pair<std::size_t, std::size_t> anyLineWith(const std::string& text, const std::string& words) {
  std::vector<std::size_t> places;
  for (auto at = text.find(words); at != std::string::npos; at = text.find(words, at + 1)) places.push_back(at);
  RC_PRE(!places.empty());
  const std::size_t place = *rc::gen::elementOf(places);
  const std::size_t start = text.rfind('\n', place);
  return {start, text.find('\n', place) - start};
}

RC_GTEST_PROP(Search, DroppingACheckOfTheClockOrACacheNeverRemovesAnAttack, ()) {
  std::string text = anyTimedProtocol().text;
  const Library checked = validLibrary(text);
  const auto [start, length] = anyLineWith(text, ": accept ");
  const Library unchecked = validLibrary(text.erase(start, length));
  requireAttacksKept(checked.protocols.back(), proveLast(checked, searchUpTo(4)), proveLast(unchecked, searchUpTo(4)));
}

RC_GTEST_PROP(Search, UntypedMatchingNeverRemovesAnAttack, ()) {
  const Library library = validLibrary(anyProtocol().text);
  ProveOptions options = searchUpTo(3);
  const std::vector<Result> typed = proveLast(library, options);
  options.untyped = true;
  requireAttacksKept(library.protocols.back(), typed, proveLast(library, options));
}

}  // namespace
}  // namespace pedigree::property
