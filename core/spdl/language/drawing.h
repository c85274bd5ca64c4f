// SPDL has roles but no desired run. This draws one from the labels, for the eye only: nothing is proved from it.
#pragma once

#include <vector>

#include "core/protocol/protocol.h"

namespace pedigree::spdl {

// An arrow for each label between two of the protocol's roles, as the sender sees it, in an order that every role can
// follow if there is one. A fresh value is made just before the first arrow that needs it.
std::vector<Statement> drawLabels(const Protocol& protocol);

}  // namespace pedigree::spdl
