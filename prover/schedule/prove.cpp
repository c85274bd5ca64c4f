#include "prover/schedule/prove.h"
