// What a variable matches, where its declared types do not tell.
#pragma once

#include "core/spdl/language/model.h"
#include "core/spdl/language/options.h"

namespace pedigree::spdl {

// Applies the file's choice of matching. Also gives a fresh value of type Agent a type of its own, which every Agent
// variable admits: it is a secret like any other fresh value, and no agent that could run a role.
// The terms must still be in Scyther's form (see scope.h).
void widenTypes(Model& model, Options::Typing typing, Diagnostics& diagnostics);

}  // namespace pedigree::spdl
