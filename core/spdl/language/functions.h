// Gives SPDL's functions their meaning in our terms.
//
// Scyther has one constructor: f(x) is x encrypted under the constant f. Its keys and hashes become our PublicKey,
// PrivateKey, DirectedKey and Application wherever that changes nothing that a role or the attacker can do. Elsewhere
// they stay encryptions, which is exact. Of the few models that need both readings at once, nothing is proved.
#pragma once

#include "core/spdl/language/model.h"

namespace pedigree::spdl {

// Rewrites every term of the model, settles `hashFunctions`, and drops the constants that nothing mentions any more.
void interpretFunctions(Model& model, Diagnostics& diagnostics);

}  // namespace pedigree::spdl
