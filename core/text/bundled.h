// The text files that are compiled into the program: the theories and the library of derivations.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace pedigree {

// `path` is relative to the project's root, such as "derivations/challenge-response.pdg".
std::optional<std::string_view> bundledText(std::string_view path);

// The file names in derivations/, sorted.
std::vector<std::string> bundledDerivations();

}  // namespace pedigree
