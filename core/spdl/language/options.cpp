#include "core/spdl/language/options.h"

#include <algorithm>
#include <string_view>

namespace pedigree::spdl {
namespace {

// These bound or steer Scyther's search, shape its output, or restate a default.
constexpr std::string_view idle =
    "--abstraction-method --agent-unfold --all-attacks --append-errors --append-output --class --clusters --concrete "
    "--count-states --disable-agenttypecheck --dot-output --echo --empty --errors --expert --extend-nonrecvs "
    "--extend-trivial --filter --heuristic --human-readable --lightness --max-attacks --max-length --max-runs "
    "--monochrome --no-exitcodes --output --plain --proof --prune --scan-claims --timer --unbounded --xml-output "
    "-A -E -H -T -d -e -l -o -r -x";
constexpr std::string_view withValues =
    "--abstraction-method --agent-unfold --append-errors --append-output --errors --experimental --filter --heuristic "
    "--intruder-actions --lightness --match --max-attacks --max-length --max-of-role --max-runs --output --prune "
    "--timer --tupling -T -l -m -o -r";

std::string_view nextWord(std::string_view& text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size()));
  const std::string_view word = text.substr(0, text.find_first_of(" \t"));
  text.remove_prefix(word.size());
  return word;
}

struct Switch {
  std::string_view name;
  std::string_view value;

  [[nodiscard]] bool isAmong(std::string_view names) const {
    while (!names.empty()) {
      if (nextWord(names) == name) return true;
    }
    return false;
  }
};

// A value follows as in "--max-runs=3", "-r3" or "-r 3".
Switch nextSwitch(std::string_view& text) {
  const std::string_view word = nextWord(text);
  const bool isLong = word.starts_with("--");
  Switch result{word.substr(0, isLong ? word.find('=') : 2)};
  if (!result.isAmong(withValues)) return {word};
  result.value = word.substr(std::min(word.size(), result.name.size() + (isLong ? 1 : 0)));
  if (result.value.empty()) result.value = nextWord(text);
  return result;
}

bool chooseClaims(const Switch& given, Options& options) {
  if (given.isAmong("--auto-claims -a")) {
    options.addsClaims = true;
  } else if (given.isAmong("--characterize -c --state-space -s --check -C")) {
    options.addsReachable = true;
  } else if (given.name != "--remove-claims") {
    return false;
  }
  options.dropsClaims = true;
  return true;
}

bool shapeModel(const Switch& given, Options& options) {
  using Typing = Options::Typing;
  if (given.isAmong("--one-role-per-agent --role-unique")) {
    options.hasOneRolePerAgent = true;
  } else if (given.isAmong("--extravert --init-unique --resp-unique")) {
    options.hasUniqueInitiators |= given.name != "--resp-unique";
    options.hasUniqueResponders |= given.name != "--init-unique";
  } else if (given.name == "--max-of-role") {
    options.hasSingularRoles = given.value == "1";
  } else if (given.isAmong("--ra-tupling --la-tupling --tupling")) {
    options.nestsLeft = given.name == "--la-tupling" || given.value == "1";
  } else if (given.isAmong("--match -m --untyped -u")) {
    options.typing = given.value == "0" ? Typing::Typed : Typing::Untyped;
    if (given.value == "1") options.typing = Typing::AnyAtom;
  } else {
    return false;
  }
  return true;
}

bool weakensAttacker(const Switch& given) {
  return given.isAmong("--check -C --disable-intruder --intruder-actions") ||
         (given.name == "--max-of-role" && given.value != "0" && given.value != "1");
}

}  // namespace

void readOption(const Clause& clause, Options& options, Diagnostics& diagnostics) {
  std::string_view rest = clause.name.text;
  for (Switch given = nextSwitch(rest); !given.name.empty(); given = nextSwitch(rest)) {
    const bool isFollowed = chooseClaims(given, options) || shapeModel(given, options) || given.isAmong(idle);
    const std::string subject = "the option " + quote(given.name);
    const Place place = clause.name.place;
    if (weakensAttacker(given)) {
      diagnostics.push_back(warningAt(
          place, subject + " limits Scyther's attacker and not Pedigree's, so there may be more attacks here"));
    } else if (given.isAmong("--chosen-name --experimental")) {
      options.unfollowed.push_back(subject);
      diagnostics.push_back(warningAt(place, subject + " is passed over, and so nothing is proved"));
    } else if (!isFollowed) {
      diagnostics.push_back(errorAt(place, subject + " is none that a model can set"));
    }
  }
}

}  // namespace pedigree::spdl
