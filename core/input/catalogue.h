// Which protocols a file defines, and from which they descend. Reading this derives nothing, so it is quick.
#pragma once

#include <string>
#include <vector>

#include "core/notation/source.h"

namespace pedigree {

struct CatalogueFile {
  struct Entry {
    std::string name;
    std::string step;  // "instance", a rule, or empty
    std::vector<std::string> parents;
    bool operator==(const Entry&) const = default;
  };

  std::string path;
  std::string folder;  // the heading that it is listed under
  std::vector<std::string> imports;
  std::vector<Entry> entries;
  bool operator==(const CatalogueFile&) const = default;
};

CatalogueFile catalogueOf(const Source& source, const std::string& path, const std::string& folder);
std::vector<CatalogueFile> catalogueOfLessons();
// The .pdg, .spdl and .taps files in a folder and below it. Of a huge tree, only the first few thousand are looked at.
std::vector<CatalogueFile> catalogueOfFolder(const std::string& folder);

}  // namespace pedigree
