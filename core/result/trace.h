// For programs that include the trace type from here.
#pragma once

#include "core/protocol/trace.h"  // IWYU pragma: export
