#include "app/drawing/family.h"

#include <algorithm>
#include <map>
#include <string_view>

namespace pedigree::gui {

Family familyOf(const Library& library) {
  const std::size_t count = library.protocols.size();
  std::map<std::string_view, std::size_t> indices;
  for (std::size_t i = 0; i < count; ++i) indices.emplace(library.protocols[i].name, i);
  Family family;
  family.parents.resize(count);
  family.children.resize(count);
  for (std::size_t child = 0; child < count; ++child) {
    for (const Lineage::Parent& parent : library.protocols[child].lineage.parents) {
      const auto found = indices.find(parent.protocol);
      if (found == indices.end() || found->second == child) continue;
      if (std::ranges::count(family.parents[child], found->second) > 0) continue;
      family.parents[child].push_back(found->second);
      family.children[found->second].push_back(child);
    }
  }
  return family;
}

std::set<std::size_t> reachable(const std::vector<std::vector<std::size_t>>& links, std::set<std::size_t> start) {
  std::vector<std::size_t> waiting(start.begin(), start.end());
  while (!waiting.empty()) {
    const std::size_t next = waiting.back();
    waiting.pop_back();
    for (const std::size_t linked : links[next]) {
      if (start.insert(linked).second) waiting.push_back(linked);
    }
  }
  return start;
}

std::set<std::size_t> ownAndAncestors(const Library& library, const Family& family) {
  std::set<std::size_t> own;
  for (std::size_t i = 0; i < library.protocols.size(); ++i) {
    if (!library.protocols[i].isImported) own.insert(i);
  }
  return reachable(family.parents, own);
}

}  // namespace pedigree::gui
