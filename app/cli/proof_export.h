// The export of proofs in words, of all the goals that --protocol and --goal select.
#pragma once

#include "app/cli/export_request.h"

namespace pedigree {

// A goal that is not proved is there too, with what stands in the way.
Exported proofsInWords(const ExportRequest& request, Input& input, Diagnostics& diagnostics);

}  // namespace pedigree
