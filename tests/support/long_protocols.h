// Protocols of any length, and one on which Z3 never ends, for tests of limits and growth.
#pragma once

#include <string>

#include "tests/support/narrations.h"

namespace pedigree::narrations {

enum class Chaining {
  LastNonce,   // each message holds the nonce of the one before
  Transcript,  // each holds a hash of all the nonces so far
};

// An even number of messages. The goals `g`, of authenticity, and `s`, of secrecy, hold.
inline std::string conversation(int messages, Chaining chaining, const std::string& name = "P") {
  std::string text = "distinct A, B; let H0 = h(A, B)";
  for (int i = 0; i < messages; ++i) {
    const std::string number = std::to_string(i);
    const std::string nonce = "n" + number;
    const std::string link = chaining == Chaining::Transcript || i == 0 ? "H" + number : "n" + std::to_string(i - 1);
    text += (i % 2 == 0 ? "; A: new " : "; B: new ") + nonce + (i % 2 == 0 ? "; A -> B: " : "; B -> A: ");
    text += "{\"t" + number + "\", " + nonce + ", " + link + ", A}k(A, B)";
    if (chaining == Chaining::Transcript)
      text += "; let H" + std::to_string(i + 1) + " = h(" + link + ", " + nonce + ")";
  }
  return protocolOf(text + "; goal g: A authenticates B; goal s: B keeps n0 secret", name + "[A, B]");
}

// The axiom makes terms without end, and the many messages allow Z3 much work before it gives up.
inline std::string endlessAxiom(const std::string& name = "P") {
  std::string text = "function f(term, term): term; predicate p(term); A: new x";
  for (int i = 0; i < 20; ++i)
    text += "; A -> B: \"ping" + std::to_string(i) + "\", x; B -> A: \"pong" + std::to_string(i) + "\", x";
  text += "; axiom grows: forall s: term, t: term [p(s), p(t)]. p(s) and p(t) implies p(f(s, t))";
  return protocolOf(text + "; axiom seed: p(\"seed\"); goal g: A authenticates B", name + "[A, B]");
}

}  // namespace pedigree::narrations
