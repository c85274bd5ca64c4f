#include "app/cli/selection.h"

#include <algorithm>

#include "core/text/wording.h"

namespace pedigree {
namespace {

std::string notFound(const std::string& noun, const std::string& name, const std::vector<std::string>& names) {
  const std::string complaint = "there is no " + noun + " '" + name + "'";
  const std::string meant = suggestion(name, names);
  if (!meant.empty() || names.empty()) return complaint + meant;
  return complaint + "; choose from " + listOfChoices(names);
}

std::vector<std::size_t> protocolsCalled(const Input& input, const std::string& name, Diagnostics& diagnostics) {
  std::vector<std::size_t> found;
  std::vector<std::string> names;
  for (std::size_t i = 0; i < input.library.protocols.size(); ++i) {
    const Protocol& protocol = input.library.protocols[i];
    names.push_back(protocol.name);
    if (name.empty() ? !protocol.isImported : protocol.name == name) found.push_back(i);
  }
  if (found.empty()) {
    diagnostics.push_back(
        errorIn(input.path, name.empty() ? "this file defines no protocol" : notFound("protocol", name, names)));
  }
  return found;
}

}  // namespace

std::optional<Selection> selectGoals(const Input& input, const std::string& protocol, const std::string& goal,
                                     Diagnostics& diagnostics) {
  const std::vector<std::size_t> candidates = protocolsCalled(input, protocol, diagnostics);
  if (candidates.empty()) return std::nullopt;
  Selection selection;
  std::vector<std::string> names;
  for (const std::size_t index : candidates) {
    const std::vector<Goal>& goals = input.library.protocols[index].goals;
    const std::size_t before = selection.tasks.size();
    for (std::size_t i = 0; i < goals.size(); ++i) {
      if (goal.empty() || goals[i].name == goal) {
        selection.tasks.push_back({.protocol = index, .goal = i});
      } else if (std::ranges::count(names, goals[i].name) == 0) {
        names.push_back(goals[i].name);
      }
    }
    if (goal.empty() || selection.tasks.size() > before) selection.protocols.push_back(index);
  }
  if (!selection.protocols.empty()) return selection;
  diagnostics.push_back(errorIn(input.path, notFound("goal", goal, names)));
  return std::nullopt;
}

std::string nameOf(const Library& library, Task task) {
  const Protocol& protocol = library.protocols[task.protocol];
  return protocol.name + "." + protocol.goals[task.goal].name;
}

}  // namespace pedigree
