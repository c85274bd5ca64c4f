// A term of the desired execution, as one role has it.
#pragma once

#include "core/protocol/role.h"

namespace pedigree {

// The drawing chooses the cipher, and not the value that a variable in the key's place turns out to have.
Term withCipherOf(const Term& drawn, const Term& seen);

// Any drawn term in the words of a role that has ended: a part that stayed opaque becomes its variable.
Term asSeenBy(const Role& role, const Term& drawn);

// The other way: a term of the role in the words of the drawing, where opaque parts have no names of their own.
Term asDrawn(const Role& role, const Term& term);

}  // namespace pedigree
