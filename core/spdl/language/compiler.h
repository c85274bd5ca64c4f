// Turns clauses into roles, goals and a signature.
#pragma once

#include "core/spdl/language/model.h"
#include "core/spdl/language/options.h"
#include "core/spdl/language/syntax.h"

namespace pedigree::spdl {

// Terms are in Scyther's form (see scope.h), and labels are not yet linked. Without errors, every variable that is
// not an Agent has been given its value by the time that it is sent, compared or claimed.
Model compile(const Syntax& syntax, const Options& options, Diagnostics& diagnostics);

}  // namespace pedigree::spdl
