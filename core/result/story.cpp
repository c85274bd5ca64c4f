#include "core/result/story.h"

#include <algorithm>

#include "core/result/failure.h"
#include "core/result/timeline.h"
#include "core/text/wording.h"

namespace pedigree {
namespace {

using Moment = Timeline::Moment;

// A send, a receive, or both at once. With neither, it marks the victim's claim, across which nothing may move.
struct Arrow {
  const Moment* send = nullptr;
  const Moment* receive = nullptr;

  [[nodiscard]] bool isClaim() const { return send == nullptr && receive == nullptr; }
  [[nodiscard]] bool isLoneSend() const { return send != nullptr && receive == nullptr; }
  [[nodiscard]] bool isLoneReceive() const { return send == nullptr && receive != nullptr; }
  [[nodiscard]] bool touches(std::size_t run) const {
    return (send != nullptr && send->run == run) || (receive != nullptr && receive->run == run);
  }
};

std::vector<Arrow> separateArrows(const Timeline& timeline, bool markClaim) {
  std::vector<Arrow> arrows;
  for (std::size_t i = 0; i <= timeline.moments().size(); ++i) {
    if (markClaim && i == timeline.claim()) arrows.emplace_back();
    if (i == timeline.moments().size()) break;
    const Moment& moment = timeline.moments()[i];
    if (moment.step.kind == Step::Kind::Send) arrows.push_back({.send = &moment});
    if (moment.step.kind == Step::Kind::Receive) arrows.push_back({.receive = &moment});
  }
  return arrows;
}

// One arrow puts a send and a receive at the same moment, so one of them has to move. A receive may come sooner if its
// run is idle meanwhile. A send may come later if its run is idle and the attacker builds nothing meanwhile.
bool joinDelivery(std::vector<Arrow>& arrows, std::vector<Arrow>::iterator send) {
  for (auto receive = send + 1; receive != arrows.end() && !receive->isClaim(); ++receive) {
    if (!receive->isLoneReceive() || receive->receive->step.term != send->send->step.term) continue;
    if (receive->receive->run == send->send->run) continue;
    if (std::none_of(send + 1, receive, [&](const Arrow& other) { return other.touches(receive->receive->run); })) {
      send->receive = receive->receive;
      arrows.erase(receive);
      return true;
    }
    if (std::none_of(send + 1, receive,
                     [&](const Arrow& other) { return other.touches(send->send->run) || other.isLoneReceive(); })) {
      receive->send = send->send;
      arrows.erase(send);
      return true;
    }
  }
  return false;
}

void joinDeliveries(std::vector<Arrow>& arrows) {
  for (std::size_t i = 0; i < arrows.size();) {
    const auto arrow = arrows.begin() + static_cast<std::ptrdiff_t>(i);
    if (!arrow->isLoneSend() || !joinDelivery(arrows, arrow)) ++i;
  }
}

Story::Run describeRun(const Timeline& timeline, std::size_t index) {
  const Role& role = timeline.role(index);
  Story::Run run{.agent = toString(timeline.agent(index)),
                 .role = role.name,
                 .title = timeline.title(index),
                 .isVictim = index == timeline.trace().victim};
  std::vector<std::string> phrases;
  for (const std::string& other : role.cast) {
    if (other == role.name) continue;
    const Term agent = timeline.value(index, Term::name(other));
    run.beliefs.emplace_back(other, toString(agent));
    // A trusted role is always played by the agent of that name, which goes without saying.
    if (findSymbol(role, other) == nullptr) continue;
    phrases.push_back(toString(agent) + (timeline.isDishonest(agent) ? " (dishonest) for " : " for ") + other);
  }
  if (!phrases.empty()) run.belief = "takes " + listInWords(phrases);
  for (const Symbol& symbol : role.symbols) {
    if (symbol.kind != Symbol::Kind::Fresh) continue;
    run.freshValues.push_back(toString(timeline.value(index, Term::name(symbol.name))));
  }
  return run;
}

Story::Event delivery(const Timeline& timeline, const Moment& send, const Moment& receive) {
  std::vector<std::string> notes;
  if (send.step.to != timeline.agent(receive.run)) notes.push_back("meant for " + toString(send.step.to));
  if (receive.step.from != timeline.agent(send.run)) notes.push_back("as if from " + toString(receive.step.from));
  if (send.step.label != receive.step.label) notes.push_back("taken for message " + receive.step.label);
  Story::Event event{
      .from = send.run, .to = receive.run, .label = toListString(send.step.term), .note = join(notes, ", ")};
  event.sentence = timeline.title(send.run) + " sends " + event.label +
                   (notes.empty() ? " to " + timeline.title(receive.run)
                                  : "; it reaches " + timeline.title(receive.run) + " (" + event.note + ")") +
                   ".";
  return event;
}

Story::Event interception(const Timeline& timeline, const Moment& send) {
  Story::Event event{.from = send.run, .label = toListString(send.step.term)};
  const bool isForAttacker = timeline.isDishonest(send.step.to);
  if (!isForAttacker) event.note = "meant for " + toString(send.step.to);
  event.sentence = timeline.title(send.run) + " sends " + event.label + " to " + toString(send.step.to) +
                   (isForAttacker ? ", who is the attacker." : "; the attacker takes it.");
  return event;
}

Story::Event injection(const Timeline& timeline, const Moment& receive, const std::vector<Story::Event>& earlier) {
  Story::Event event{.to = receive.run, .label = toListString(receive.step.term)};
  const std::string sender = toString(receive.step.from);
  const bool isFromAttacker = timeline.isDishonest(receive.step.from);
  if (!isFromAttacker) event.note = "as if from " + sender;
  const auto original = std::ranges::find_if(
      earlier, [&](const Story::Event& other) { return other.from && other.label == event.label; });
  const std::string deed = original == earlier.end()
                               ? "sends " + event.label
                               : "replays the message of step " + std::to_string(original - earlier.begin() + 1);
  event.sentence = "The attacker " + deed + " to " + timeline.title(receive.run) + ", " +
                   (isFromAttacker ? "as " + sender : event.note) + ".";
  return event;
}

Story::Event leak(const Timeline& timeline) {
  return {.kind = Story::Event::Kind::Leak,
          .label = "all long-term keys leak",
          .sentence = timeline.title(timeline.trace().victim) + " has finished. Then all long-term keys leak."};
}

}  // namespace

Story tellAttack(const Protocol& protocol, const Goal& goal, const Trace& trace) {
  const Timeline timeline(protocol, goal, trace);
  const auto* secrecy = std::get_if<Secrecy>(&goal.property);
  const bool keysLeak = secrecy != nullptr && secrecy->afterKeysLeak;
  std::vector<Arrow> arrows = separateArrows(timeline, secrecy == nullptr || keysLeak);
  joinDeliveries(arrows);

  Story story{.title = "Attack on " + protocol.name + ": " + goal.statement};
  for (std::size_t run = 0; run < trace.runs.size(); ++run) story.runs.push_back(describeRun(timeline, run));
  for (const Arrow& arrow : arrows) {
    if (arrow.isClaim()) {
      if (keysLeak) story.events.push_back(leak(timeline));
    } else if (arrow.isLoneSend()) {
      story.events.push_back(interception(timeline, *arrow.send));
    } else if (arrow.isLoneReceive()) {
      story.events.push_back(injection(timeline, *arrow.receive, story.events));
    } else {
      story.events.push_back(delivery(timeline, *arrow.send, *arrow.receive));
    }
  }
  story.events.push_back(describeFailure(protocol, goal, timeline));
  return story;
}

Story tellRefutation(const Protocol& protocol, const Goal& goal, const Refutation& refutation) {
  Goal broken = goal;
  if (refutation.leaked) broken.property = Secrecy{.value = *refutation.leaked};
  Story story = tellAttack(protocol, broken, refutation.trace);
  story.title = "Refutation of " + refutation.assumption + " in " + protocol.name;
  story.events.back().sentence += " So the assumption " + refutation.assumption + " is false.";
  return story;
}

std::string toText(const Story& story, std::size_t indent) {
  const std::string margin(indent, ' ');
  std::string text;
  for (const Story::Run& run : story.runs) {
    std::vector<std::string> facts;
    if (!run.belief.empty()) facts.push_back(run.belief);
    if (!run.freshValues.empty()) facts.push_back("makes " + listInWords(run.freshValues));
    text += margin + run.title + " " + (facts.empty() ? "takes part" : join(facts, ", and ")) + ".\n";
  }
  const std::size_t width = std::to_string(story.events.size()).size();
  for (std::size_t i = 0; i < story.events.size(); ++i) {
    const std::string number = std::to_string(i + 1);
    text += margin + std::string(width - number.size(), ' ') + number + ". " + story.events[i].sentence + "\n";
  }
  return text;
}

}  // namespace pedigree
