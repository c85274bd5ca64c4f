#include "prover/invariant/tickets.h"

#include <algorithm>

namespace pedigree {
namespace {

struct Receipt {
  Term pattern;
  const Transition* transition = nullptr;
};

bool isSentOn(const TransitionSystem& system, const Transition& receiver, const Term& variable) {
  return std::ranges::any_of(system.transitions, [&](const Transition& later) {
    return later.role == receiver.role && isCarried(variable, later.output);
  });
}

// False if the receiver refuses the term. Otherwise it adds the parts that meet an opaque variable that is sent on.
bool findTickets(const TransitionSystem& system, const Term& term, const Receipt& receipt, std::set<Term>& tickets) {
  const Term& pattern = receipt.pattern;
  if (term.is(Term::Kind::Name) || pattern.is(Term::Kind::SharedKey)) return true;
  if (pattern.is(Term::Kind::Name)) {
    if (receipt.transition->atoms.contains(pattern.label())) return false;
    if (isSentOn(system, *receipt.transition, pattern)) tickets.insert(term);
    return true;
  }
  const auto fits = [&](const Term& part, const Term& partPattern) {
    return findTickets(system, part, {partPattern, receipt.transition}, tickets);
  };
  return term.kind() == pattern.kind() && term.label() == pattern.label() &&
         std::ranges::equal(term.parts(), pattern.parts(), fits);
}

Term withTickets(const Term& term, const std::set<Term>& tickets, const std::string& label) {
  if (!term.is(Term::Kind::Pair) && !term.is(Term::Kind::Encryption)) {
    return tickets.contains(term) && term.is(Term::Kind::Application) ? annotated(label, term) : term;
  }
  const Term right = term.is(Term::Kind::Pair) ? withTickets(term.right(), tickets, label) : term.right();
  const Term inner(term.kind(), "", {withTickets(term.left(), tickets, label), right});
  return tickets.contains(term) && term.is(Term::Kind::Encryption) ? annotated(label, inner) : inner;
}

std::vector<Receipt> encryptionsReceived(const TransitionSystem& system) {
  std::vector<Receipt> receipts;
  for (const Transition& transition : system.transitions) {
    for (const Term& term : termsIn(transition.guard)) {
      for (const Term& part : subterms(term)) {
        if (part.is(Term::Kind::Encryption)) receipts.push_back({part, &transition});
      }
    }
  }
  return receipts;
}

}  // namespace

bool isCarried(const Term& part, const Term& message) {
  if (part == message) return true;
  if (message.is(Term::Kind::Pair) && isCarried(part, message.right())) return true;
  return (message.is(Term::Kind::Pair) || message.is(Term::Kind::Encryption)) && isCarried(part, message.left());
}

void annotateTickets(TransitionSystem& system, const Checkpoint& checkpoint) {
  const std::vector<Receipt> receipts = encryptionsReceived(system);
  std::vector<Term> outputs;
  for (const Transition& sender : system.transitions) {
    std::set<Term> tickets;
    for (const Term& part : subterms(sender.output)) {
      if (!part.is(Term::Kind::Encryption)) continue;
      checkpoint.pass();
      for (const Receipt& receipt : receipts) {
        std::set<Term> found;
        if (findTickets(system, part, receipt, found)) tickets.merge(found);
      }
    }
    std::erase_if(tickets, [&](const Term& ticket) { return sender.forwarded.contains(ticket); });
    outputs.push_back(withTickets(sender.output, tickets, sender.name));
    if (!tickets.empty()) system.labels.emplace(sender.name, historyOf(sender));
  }
  for (std::size_t i = 0; i < outputs.size(); ++i) system.transitions[i].output = outputs[i];
}

}  // namespace pedigree
