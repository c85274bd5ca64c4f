// The `option` clause, which puts Scyther's command-line switches into a file.
#pragma once

#include <vector>

#include "core/spdl/language/syntax.h"

namespace pedigree::spdl {

struct Options {
  bool dropsClaims = false;    // those that the file states
  bool addsClaims = false;     // secrecy of each local name, and the four authentication claims
  bool addsReachable = false;  // at the end of each role
  bool hasOneRolePerAgent = false;
};

// Options hold for the whole file, wherever they stand. One that only steers Scyther's search or output is passed
// over; one that changes the model in a way that we cannot follow is an error.
Options readOptions(const std::vector<Clause>& clauses, Diagnostics& diagnostics);

}  // namespace pedigree::spdl
