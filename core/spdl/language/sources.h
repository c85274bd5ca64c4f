// The texts of one SPDL model: the file that was opened, and those that it includes.
//
// While a model is read, a place counts lines through all of them as if they stood end to end. So a plain `Place`
// can point into an included file, and only this class needs to know about files.
#pragma once

#include <deque>
#include <string>

#include "core/text/diagnostic.h"

namespace pedigree::spdl {

class Sources {
 public:
  struct File {
    std::string path;
    std::string text;
    int linesBefore = 0;
    Place includedAt;  // in the opened file, the include that leads here
  };

  // The file stays where it is, so tokens may point into its text. The first one added is the opened file.
  const File& add(std::string path, std::string text, Place includedAt = {});

  // The place itself if it is in the opened file, and otherwise that of the include which leads to it.
  [[nodiscard]] Place inOpenedFile(Place place) const;
  // Puts the diagnostics in order, drops repeats, and gives each its file, its line in that file and its excerpt.
  [[nodiscard]] Diagnostics locate(Diagnostics diagnostics) const;

 private:
  [[nodiscard]] const File& fileOf(Place place) const;

  std::deque<File> files_;
  int lines_ = 0;
};

}  // namespace pedigree::spdl
