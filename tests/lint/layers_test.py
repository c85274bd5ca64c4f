"""The lint's layers refuse what docs/architecture.md rules out. Usage: layers_test.py PATH_OF_LINT"""

import runpy
import sys

breaches = runpy.run_path(sys.argv[1])["breaches_of_layers"]

CASES: list[tuple[str, str, int]] = [
    ("prover/search/new.cpp", '#include "core/protocol/protocol.h"', 0),
    ("prover/search/new.cpp", '#include "core/notation/writer.h"', 1),
    ("prover/search/new.cpp", '#include "core/narration/desired_run.h"', 1),
    ("prover/search/new.cpp", "return protocol.statements.empty();", 1),
    ("prover/formula/new.cpp", '#include "prover/search/search.h"', 0),
    ("prover/formula/new.cpp", '#include "prover/search/by_search.h"', 1),
    ("prover/schedule/new.cpp", '#include "prover/search/by_search.h"', 0),
    ("prover/replay/new.cpp", '#include "prover/search/search.h"', 1),
    ("prover/unheard_of/new.cpp", '#include "core/term/term.h"', 1),
    ("core/term/new.cpp", '#include "core/result/result.h"', 1),
    ("core/derivation/new.cpp", '#include "core/report/story/timeline.h"', 1),
    ("core/input/new.cpp", '#include "prover/schedule/prove.h"', 1),
]

wrong = [case for case in CASES if len(breaches(case[0], case[1])) != case[2]]
sys.exit(f"misjudged: {wrong}" if wrong else 0)
