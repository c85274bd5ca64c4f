// Exporters of proofs and obligations. Each takes all the goals that --protocol and --goal select.
#pragma once

#include <optional>
#include <string>

#include "app/cli/export_request.h"

namespace pedigree {

// A goal that is not proved is there too, with what stands in the way.
std::optional<std::string> proofsInWords(const ExportRequest& request, Input& input, Diagnostics& diagnostics);

// Goals that have no first-order obligation are passed over, and it is an error if that leaves none.
std::optional<std::string> obligationsInWords(const ExportRequest& request, Input& input, Diagnostics& diagnostics);
std::optional<std::string> obligationsAsSmtLib(const ExportRequest& request, Input& input, Diagnostics& diagnostics);
std::optional<std::string> obligationsAsSexp(const ExportRequest& request, Input& input, Diagnostics& diagnostics);
// A TPTP file has one conjecture, so several obligations are an error too.
std::optional<std::string> obligationAsTptp(const ExportRequest& request, Input& input, Diagnostics& diagnostics);

}  // namespace pedigree
