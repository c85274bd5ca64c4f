// S-expressions as text: the shape of SMT-LIB and of the protocol export.
#pragma once

#include <string>
#include <vector>

namespace pedigree {

struct Sexp {
  std::string word;  // written as it is; empty for a list
  std::vector<Sexp> items;
};

// (head item ...)
Sexp form(const std::string& head, std::vector<Sexp> items = {});

template <typename Items, typename Write>
std::vector<Sexp> sexpsOf(const Items& items, Write write) {
  std::vector<Sexp> all;
  all.reserve(items.size());
  for (const auto& item : items) all.push_back(write(item));
  return all;
}

// A list that is too wide gets a line for each item. The last line is ended.
std::string toLines(const Sexp& sexp);

}  // namespace pedigree
