#include "tests/property/random_exchange.h"

#include <algorithm>
#include <array>
#include <bit>
#include <optional>

#include "core/term/term.h"

namespace pedigree::property {
namespace {

// A set of exponents as bits, or the generator raised to them.
using Exponents = unsigned;
constexpr std::array exponentNames{"x", "y", "z"};

struct Party {
  Term name;
  Exponents exponents = 0;
  std::vector<Exponents> powers{0};  // that it has been sent

  [[nodiscard]] bool canBuild(Exponents power) const {
    return std::ranges::any_of(
        powers, [&](Exponents held) { return (held & ~power) == 0 && (power & ~held & ~exponents) == 0; });
  }
};

class Author : Dice {
 public:
  using Dice::Dice;

  std::string write(const std::string& name) {
    if (!oneIn(4)) line("distinct A, B");
    const std::size_t messages = 2 + below(2);
    for (std::size_t i = 0; i < messages; ++i) writeMessage(parties_.at(i % 2), parties_.at(1 - i % 2));
    writeGoals(parties_[0], parties_[1]);
    writeGoals(parties_[1], parties_[0]);
    return "protocol " + name + "[A, B] {\n" + body_ + "}\n";
  }

 private:
  void line(const std::string& text) { body_ += "  " + text + "\n"; }

  // With the exponents in either order.
  Term termOf(Exponents power) {
    const bool isReversed = oneIn(2);
    Term term = Term::name("g");
    for (std::size_t i = 0; i < made_; ++i) {
      const std::size_t bit = isReversed ? made_ - 1 - i : i;
      if ((power >> bit & 1U) != 0) term = Term::power(term, Term::name(exponentNames.at(bit)));
    }
    return term;
  }

  // From the highest power that both can build and that has not been sent.
  std::optional<Term> key() {
    for (Exponents power = (1U << made_) - 1; power > 0; --power) {
      if (std::popcount(power) < 2 || std::ranges::count(sent_, power) > 0) continue;
      if (parties_[0].canBuild(power) && parties_[1].canBuild(power))
        return isKeyHashed_ ? Term::application("h", termOf(power)) : termOf(power);
    }
    return std::nullopt;
  }

  // The generator, or at times a power that the sender has got, raised to a new exponent.
  std::vector<Term> newHalf(Party& sender, Party& recipient) {
    const Exponents exponent = 1U << made_;
    const Term name = Term::name(exponentNames.at(made_++));
    line(sender.name.label() + ": new " + name.label());
    sender.exponents |= exponent;
    const Exponents power = exponent | (made_ == 3 && oneIn(2) ? anyOf(sender.powers) : 0U);
    recipient.powers.push_back(power);
    sent_.push_back(power);
    if (!oneIn(made_ == 3 ? 2 : 12)) return {termOf(power)};
    recipient.exponents |= exponent;
    return {termOf(power), name};
  }

  // What a signature or a keyed hash is about: halves, the key or both, and mostly the recipient's name.
  Term transcript(const Party& recipient) {
    const std::optional<Term> shared = key();
    std::vector<Term> parts;
    if (!shared || !oneIn(2)) {
      for (const Exponents power : mostOf(sent_, 8)) parts.push_back(termOf(power));
    }
    if (shared && (parts.empty() || oneIn(3))) parts.push_back(Term::application("h", *shared));
    if (parts.empty() || !oneIn(6)) parts.push_back(recipient.name);
    return tuple(parts);
  }

  Term voucher(const Party& sender, const Party& recipient) {
    const Term content = transcript(recipient);
    const Term signature = Term::encryption(content, Term::privateKey(sender.name));
    const std::optional<Term> shared = key();
    const std::size_t kind = below(8);
    if (kind < 2) return Term::application("mac", Term::pair(Term::directedKey(sender.name, recipient.name), content));
    if (kind < 3 && shared) return Term::application("mac", Term::pair(*shared, content));
    return kind < 4 && shared ? Term::encryption(signature, *shared) : signature;
  }

  void writeMessage(Party& sender, Party& recipient) {
    std::vector<Term> parts;
    while (made_ < exponentNames.size() && (sender.exponents == 0 || (sent_.size() > 1 && oneIn(4)))) {
      for (const Term& part : newHalf(sender, recipient)) parts.push_back(part);
    }
    if (!parts.empty() && oneIn(6)) parts = {Term::encryption(tuple(parts), Term::publicKey(recipient.name))};
    if (parts.empty() || !oneIn(4)) parts.push_back(voucher(sender, recipient));
    if (const std::optional<Term> shared = key(); shared && !hasPayload_ && oneIn(3)) {
      line(sender.name.label() + ": new s");
      parts.push_back(Term::encryption(Term::name("s"), *shared));
      hasPayload_ = true;
    }
    line(sender.name.label() + " -> " + recipient.name.label() + ": " + toListString(tuple(parts)));
  }

  void writeGoal(const Party& party, const std::string& claim) {
    line("goal g" + std::to_string(++goals_) + ": " + party.name.label() + claim);
  }

  void writeGoals(const Party& party, const Party& partner) {
    const std::string agrees = (oneIn(4) ? " agrees injectively with " : " agrees with ") + partner.name.label();
    writeGoal(party, agrees + " on " + toString(termOf(anyOf(sent_))));
    const std::optional<Term> shared = key();
    if (!shared) return;
    const std::string secret = hasPayload_ && oneIn(2) ? "s" : toString(*shared);
    writeGoal(party,
              " keeps " + secret + " secret" +
                  anyOf<std::string>({"", "", "", " after keys leak", " though x leaks", " though sk(A) leaks"}));
    if (oneIn(2)) writeGoal(party, agrees + " on " + toString(*shared));
  }

  std::array<Party, 2> parties_{Party{Term::name("A")}, Party{Term::name("B")}};
  bool isKeyHashed_ = oneIn(2);
  std::size_t made_ = 0;  // exponents
  std::vector<Exponents> sent_;
  bool hasPayload_ = false;
  std::size_t goals_ = 0;
  std::string body_;
};

}  // namespace

std::string randomExchange(const Choices& choices, const std::string& name) {
  return Author(choices).write(name);
}

}  // namespace pedigree::property
