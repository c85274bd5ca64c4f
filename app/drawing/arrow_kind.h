// What an arrow of a chart stands for. Every format shows these apart.
#pragma once

#include "core/notation/source.h"

namespace pedigree::gui {

struct ArrowKind {
  Security security = Security::Insecure;  // a dot at each end that only that role can use
  Guard guard = Guard::None;               // a wavy line, since nothing is sent
  bool isInjective = false;                // a tail, on an agreement
};

}  // namespace pedigree::gui
