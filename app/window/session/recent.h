// The files that were opened last, the latest first.
#pragma once

#include <string>
#include <vector>

namespace pedigree::gui {

// Those that no longer exist are left out.
std::vector<std::string> recentFiles();
void noteRecentFile(const std::string& path);

}  // namespace pedigree::gui
