#include "core/notation/grammar.h"

namespace pedigree::notation {
namespace {

constexpr std::size_t mostSteps = 24;

bool atStep(Cursor& cursor, std::size_t ahead) {
  return cursor.at("marks", ahead + 1) || cursor.at("sends", ahead + 1) || cursor.at("receives", ahead + 1);
}

StatedStep& parseStep(Cursor& cursor, std::vector<StatedStep>& steps) {
  if (steps.size() == mostSteps)
    Cursor::fail(cursor.peek().place, "a goal has at most " + std::to_string(mostSteps) + " steps");
  StatedStep step{.variables = {cursor.word("a name for the agent")}};
  if (cursor.accept("marks")) {
    step.label = cursor.word("the name of a mark");
  } else {
    step.kind = cursor.accept("sends") ? StatedStep::Kind::Sends : StatedStep::Kind::Receives;
    if (step.kind == StatedStep::Kind::Receives && !cursor.accept("receives"))
      cursor.failExpecting("'marks', 'sends' or 'receives'");
    step.label = std::to_string(parseMessageNumber(cursor));
  }
  if (cursor.open("(")) {
    for (const std::string& field : cursor.words("a name, or '_' for any value")) step.variables.push_back(field);
    cursor.close(")");
  }
  return steps.emplace_back(step);
}

// After `follows`: one step, or several in brackets, each of which may follow others.
void parseCauses(Cursor& cursor, std::vector<StatedStep>& steps) {
  const std::size_t effect = steps.size() - 1;
  cursor.continueLine();
  const bool isGroup = cursor.open("(");
  do {
    const bool isOwn = !atStep(cursor, 0) && cursor.accept("own");
    StatedStep& cause = parseStep(cursor, steps);
    cause.effect = effect;
    cause.isOwn = isOwn;
    if (cursor.accept("follows")) parseCauses(cursor, steps);
  } while (isGroup && cursor.accept("and"));
  if (isGroup) cursor.close(")");
}

}  // namespace

bool startsSteps(Cursor& cursor) {
  return (cursor.at("each") || cursor.at("never")) && atStep(cursor, 1);
}

StatedGoal parseSteps(Cursor& cursor, const std::string& name) {
  StatedGoal goal{.name = name, .kind = cursor.at("each") ? StatedGoal::Kind::Follows : StatedGoal::Kind::Never};
  cursor.advance();
  parseStep(cursor, goal.steps);
  if (goal.kind == StatedGoal::Kind::Follows) {
    cursor.expect("follows");
    parseCauses(cursor, goal.steps);
  }
  while (goal.kind == StatedGoal::Kind::Never && cursor.accept("and")) {
    cursor.continueLine();
    parseStep(cursor, goal.steps);
  }
  if (cursor.at("and")) Cursor::fail(cursor.peek().place, "put the steps that 'and' joins in brackets");
  if (cursor.accept("assuming")) {
    goal.proviso.honest = cursor.words("an agent of the first step");
    cursor.expect("honest");
  }
  return goal;
}

}  // namespace pedigree::notation
