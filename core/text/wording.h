// Phrases that messages to the user share.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace pedigree {

// "; did you mean 'Na'?" for the closest candidate, or nothing if none is close. Made to end a message.
std::string suggestion(std::string_view misspelt, const std::vector<std::string>& candidates);

std::string join(const std::vector<std::string>& words, std::string_view separator);
// "A", "A and B", "A, B and C".
std::string listInWords(const std::vector<std::string>& words);
// The same, cut short if there are many.
std::string listOfChoices(std::vector<std::string> names);
// "1 run", "2 runs".
std::string counted(std::size_t count, std::string_view noun);

}  // namespace pedigree
