// Derives a source, and after an edit derives again only what depends on that edit.
//
// A protocol is kept if its definition, its rule and its parents are as they were; if it has moved in the text, its
// places move with it. Imported files are read and derived once, for as long as the source has the same imports.
#pragma once

#include <cstddef>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "core/derivation/library.h"
#include "core/notation/incremental_reader.h"

namespace pedigree {

class Deriver {
 public:
  struct Changes {
    std::set<std::size_t> derived;  // the indices of the source's own protocols that were not kept
    bool isListChanged = false;     // an index may now mean another protocol
    bool areImportsRead = false;
  };

  Deriver();
  Deriver(Deriver&& other) noexcept;
  Deriver& operator=(Deriver&& other) noexcept;
  ~Deriver();

  // Makes the library what `derive` would give, if no imported file has changed. There is a version for each item, or
  // else none, and then only the imports are kept.
  Changes update(const Source& source, const std::vector<ItemVersion>& versions, const std::string& path,
                 const ImportFinder& finder);

  // It stays as it is for whoever holds it, at the price of a copy in the next update.
  [[nodiscard]] std::shared_ptr<const Library> library() const;
  [[nodiscard]] Library takeLibrary() &&;

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace pedigree
