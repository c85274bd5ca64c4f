#include "core/spdl/language/options.h"

#include <algorithm>
#include <array>
#include <string_view>

namespace pedigree::spdl {
namespace {

using namespace std::string_view_literals;

// These bound or steer Scyther's search, shape its output, or restate a default.
constexpr std::array idleFlags{"--all-attacks"sv,
                               "--class"sv,
                               "--clusters"sv,
                               "--concrete"sv,
                               "--count-states"sv,
                               "--dot-output"sv,
                               "--expert"sv,
                               "--extend-trivial"sv,
                               "--human-readable"sv,
                               "--match=0"sv,
                               "--monochrome"sv,
                               "--no-exitcodes"sv,
                               "--plain"sv,
                               "--proof"sv,
                               "--ra-tupling"sv,
                               "--scan-claims"sv,
                               "--tupling=0"sv,
                               "--unbounded"sv,
                               "--xml-output"sv,
                               "-A"sv,
                               "-E"sv,
                               "-H"sv,
                               "-d"sv,
                               "-m0"sv,
                               "-x"sv};
constexpr std::array idleSettings{"--heuristic"sv, "--lightness"sv, "--max-attacks"sv, "--max-length"sv,
                                  "--max-runs"sv,  "--prune"sv,     "--timer"sv,       "-T"sv,
                                  "-l"sv,          "-r"sv};

std::string_view nextWord(std::string_view& text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size()));
  const std::string_view word = text.substr(0, text.find_first_of(" \t"));
  text.remove_prefix(word.size());
  return word;
}

// False if the switch is not one that we can honour. A setting's value may be the next word of `rest`.
bool apply(std::string_view word, std::string_view& rest, Options& options) {
  if (word == "--auto-claims" || word == "-a") {
    options.dropsClaims = options.addsClaims = true;
  } else if (word == "--characterize" || word == "-c" || word == "--state-space" || word == "-s") {
    options.dropsClaims = options.addsReachable = true;
  } else if (word == "--remove-claims") {
    options.dropsClaims = true;
  } else if (word == "--one-role-per-agent" || word == "--role-unique") {
    options.hasOneRolePerAgent = true;
  } else if (std::ranges::count(idleSettings, word) > 0) {
    nextWord(rest);
  } else {
    return std::ranges::count(idleFlags, word) > 0 ||
           std::ranges::any_of(idleSettings, [&](std::string_view setting) { return word.starts_with(setting); });
  }
  return true;
}

}  // namespace

Options readOptions(const std::vector<Clause>& clauses, Diagnostics& diagnostics) {
  Options options;
  for (const Clause& clause : clauses) {
    if (clause.kind != Clause::Kind::Option) continue;
    std::string_view rest = clause.name.text;
    for (std::string_view word = nextWord(rest); !word.empty(); word = nextWord(rest)) {
      if (apply(word, rest, options)) continue;
      diagnostics.push_back(errorAt(clause.name.place, "the option " + quote(word) + " cannot be set from a file, " +
                                                           "and passing over it could change the verdicts"));
    }
  }
  return options;
}

}  // namespace pedigree::spdl
