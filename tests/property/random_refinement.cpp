#include "tests/property/random_refinement.h"

#include <fmt/format.h>

#include <array>
#include <vector>

#include "core/term/channel.h"
#include "core/text/wording.h"

namespace pedigree::property {
namespace {

// What all levels have in common. Each arrow brings one new value, and may repeat earlier ones.
struct Arrow {
  std::string from;
  std::string to;
  std::string value;
  std::string payload;
  Security security = Security::Insecure;
  bool isCached = false;
};

// For each security, the messages that give it. The fields are the payload, the sender and the recipient.
const std::array<std::vector<const char*>, 4> ciphers{{
    {"{0}", "{0}, {1}"},
    {"{{{0}, {1}}}pk({2})", "{{{0}}}k({1} -> {2})"},
    {"{{{0}, {2}}}sk({1})", "{0}, mac(k({1} -> {2}), {0})"},
    {"{{{0}}}k({1} -> {2})", "{{{0}, {1}}}k({1}, {2})", "{{{{{0}, {2}}}sk({1})}}pk({2})"},
}};
// And those that leave out a name or a direction.
const std::array<std::vector<const char*>, 4> slips{{
    {"{0}"},
    {"{{{0}}}pk({2})"},
    {"{{{0}}}sk({1})", "{0}, mac(k({1}, {2}), {0})"},
    {"{{{0}}}k({1}, {2})", "{{{{{0}}}sk({1})}}pk({2})", "{{{{{0}}}pk({2})}}sk({1})"},
}};

class Author : Dice {
 public:
  using Dice::Dice;

  std::string write(const std::string& name) {
    chooseArrows();
    const bool hasGuards = oneIn(3);
    std::string text = "protocol Parent[A, B] {\n";
    if (oneIn(2)) text += "  distinct A, B\n";
    text += hasGuards ? run(&Author::guard) : run(&Author::channel);
    text += goals() + "}\n";
    const auto child = [&](const std::string& called, const std::string& parent, Drawing drawing) {
      return fmt::format("protocol {}[A, B] = refine({}) {{\n{}}}\n", called, parent, run(drawing));
    };
    const std::size_t kind = below(5);
    if (kind < 2) return text + child(name, "Parent", &Author::cipher);
    if (kind < 3) return text + child(name, "Parent", &Author::otherChannel);
    if (hasGuards) text += child("Middle", "Parent", &Author::otherChannel);
    const std::string parent = hasGuards ? "Middle" : "Parent";
    if (kind < 4) return text + child(name, parent, &Author::cipher);
    const auto rule = anyOf<std::string>({"bySharedKey", "bySignature", "byKeyedHash", "byPublicKey"});
    return text + fmt::format("protocol {}[A, B] = {}({})\n", name, rule, parent);
  }

 private:
  using Drawing = std::string (Author::*)(const Arrow&);

  void chooseArrows() {
    std::vector<std::string> values;
    for (std::size_t count = 1 + below(3); count > 0; --count) {
      const bool isBack = !arrows_.empty() && (arrows_.back().from == "A") != oneIn(6);
      Arrow arrow{isBack ? "B" : "A", isBack ? "A" : "B", "n" + std::to_string(values.size() + 1)};
      std::vector<std::string> payload = mostOf(values, 3);
      payload.push_back(values.emplace_back(arrow.value));
      arrow.payload = join(payload, ", ");
      arrow.security = anyOf<Security>(
          {Security::Secure, Security::Secure, Security::Authentic, Security::Confidential, Security::Insecure});
      arrow.isCached = oneIn(4);
      arrows_.push_back(arrow);
    }
  }

  std::string run(Drawing drawing) {
    std::string lines;
    for (const Arrow& arrow : arrows_) {
      const bool isAuthorised = drawing == &Author::guard && isConfidential(arrow.security);
      lines += fmt::format("  {}: new {}{}\n", arrow.from, arrow.value, isAuthorised ? " for " + arrow.to : "");
      lines += (this->*drawing)(arrow);
      const bool isChild = drawing == &Author::cipher || drawing == &Author::otherChannel;
      if (arrow.isCached && !(isChild && oneIn(6)))
        lines += fmt::format("  {}: accept {} once\n", arrow.to, arrow.value);
    }
    return lines;
  }

  std::string guard(const Arrow& arrow) {
    const auto line = [&](const std::string& content) {
      return fmt::format("  {} ~> {}: {}\n", arrow.from, arrow.to, content);
    };
    if (arrow.security == Security::Insecure) return line(arrow.payload);
    const std::string first = isConfidential(arrow.security) ? line("authorise " + arrow.value) : "";
    return first +
           (isAuthentic(arrow.security) ? line("authenticate " + (oneIn(3) ? arrow.value : arrow.payload)) : "");
  }

  static std::string onChannel(const Arrow& arrow, Security security) {
    return fmt::format("  {} {}->{} {}: {}\n", arrow.from, isAuthentic(security) ? "*" : "",
                       isConfidential(security) ? "*" : "", arrow.to, arrow.payload);
  }

  Security mostly(Security security) { return oneIn(6) ? static_cast<Security>(below(4)) : security; }

  // NOLINTNEXTLINE(readability-convert-member-functions-to-static): it is a `Drawing`.
  std::string channel(const Arrow& arrow) { return onChannel(arrow, arrow.security); }
  std::string otherChannel(const Arrow& arrow) { return onChannel(arrow, mostly(arrow.security)); }

  std::string cipher(const Arrow& arrow) {
    const auto& table = oneIn(4) ? slips : ciphers;
    const char* form = anyOf(table.at(static_cast<std::size_t>(mostly(arrow.security))));
    const std::string payload = (oneIn(3) ? "" : "\"" + arrow.value + "\", ") + arrow.payload;
    return fmt::format("  {} -> {}: {}\n", arrow.from, arrow.to,
                       fmt::format(fmt::runtime(form), payload, arrow.from, arrow.to));
  }

  // Mostly those that the parent meets, since no other can be inherited.
  std::string goals() {
    std::vector<std::string> claims;
    for (const Arrow& arrow : arrows_) {
      const bool isKept = arrow.security == Security::Secure && oneIn(2);
      if (isConfidential(arrow.security) || oneIn(6))
        claims.push_back(fmt::format("{} keeps {} secret", isKept ? arrow.to : arrow.from, arrow.value));
      if (arrow.isCached) claims.push_back(fmt::format("{} finds {} fresh", arrow.to, arrow.value));
      if (!isAuthentic(arrow.security)) continue;
      const bool isInjective = (arrow.isCached || arrow.payload != arrow.value) && oneIn(2);
      claims.push_back(fmt::format("{} agrees {}with {} on {}", arrow.to, isInjective ? "injectively " : "", arrow.from,
                                   arrow.value));
    }
    if (claims.empty()) claims.emplace_back("A keeps n1 secret");
    std::string lines;
    for (std::size_t i = 0; i < claims.size(); ++i) lines += fmt::format("  goal g{}: {}\n", i + 1, claims[i]);
    return lines;
  }

  std::vector<Arrow> arrows_;
};

}  // namespace

std::string randomRefinement(const Choices& choices, const std::string& name) {
  return Author(choices).write(name);
}

}  // namespace pedigree::property
