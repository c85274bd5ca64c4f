// The words of a file that is being written. SPDL has few characters for names, and one name space for constants,
// types, labels and protocols, so each thing gets a word of its own, as close to its name as can be.
#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

namespace pedigree::spdl {

class Vocabulary {
 public:
  enum class Kind : std::uint8_t {
    Protocol,
    Label,
    Local,  // a role, a fresh value or a variable; roles share these words
    Type,
    Constant,
    Agent,  // a constant that is an agent
    Text,
    Hash,
  };

  // The same for the same kind and name, and otherwise different. It is made from `wish` if there is one.
  std::string word(Kind kind, const std::string& name, const std::string& wish = "");
  // The words given out so far, in the order of their names.
  [[nodiscard]] std::vector<std::string> words(Kind kind) const;

 private:
  std::map<std::pair<Kind, std::string>, std::string> words_;
  std::set<std::string> taken_;
};

bool isBuiltInType(const std::string& name);

}  // namespace pedigree::spdl
