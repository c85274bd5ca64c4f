// Exporters of first-order obligations.
#pragma once

#include <string>

#include "core/report/export/exporter.h"

namespace pedigree {

// Goals that have no obligation are passed over, and it is an error if that leaves none.
Exported obligationsInWords(const ExportChoice& choice, Diagnostics& diagnostics);
Exported obligationsAsSmtLib(const ExportChoice& choice, Diagnostics& diagnostics);
Exported obligationsAsSexp(const ExportChoice& choice, Diagnostics& diagnostics);
// A TPTP file has one conjecture, so several obligations are an error too.
Exported obligationAsTptp(const ExportChoice& choice, Diagnostics& diagnostics);

// "NSL.kept: B keeps Nb secret"
std::string headingOf(const Protocol& protocol, const Goal& goal);

}  // namespace pedigree
