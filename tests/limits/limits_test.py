#!/usr/bin/env python3
"""limits_test.py PROGRAM: files past each limit are refused with the cause, and files at them are read, within 1 GB.

A prover that meets its own limits says `unknown`. The script also prints what each took, and asserts nothing about that.
"""

import os
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

GIGABYTE = 1 << 30


def many(count, pattern, between=""):
    return between.join(pattern.replace("$$", str(i + 1)).replace("$", str(i)) for i in range(count))


def protocol(body, name="P", roles="A, B"):
    return f"protocol {name}[{roles}] {{\nA: new n\nA -> B: n\n{body}\ngoal g: A keeps n secret\n}}\n"


def model(role="", top=""):
    return f"{top}\nprotocol P(I, R) {{ role I {{ fresh n: Nonce; send_!1(I, R, n); {role} }} role R {{}} }}\n"


def system(section):
    return f"Protocol P\nTransitions {{ N: true -t-> N }}\n{section}\n"


DOUBLING = "let t0 = h(n, n)\n" + many(8, "let t$$ = h(t$, t$)\n")
LONG = protocol(many(900, 'A -> B: n, "$"\n'))
ENDLESS = protocol(many(990, 'A -> B: n, "$"\nB -> A: h(n, "$")\n'))
COMMENT = "#" * 1_100_000 + "\n"
DOUBLE = "rule twice[A, B](m) {\nmatch {\nA -> B: m\n}\ninto {\nA -> B: h(m, m)\n}\n}\n"

# The file, its text, what the error says (nothing if there is to be none), and any files beside it.
CASES = [
    ("size.pdg", COMMENT * 2, "larger than 2 MB"),
    ("imported.pdg", 'import "rules.pdg"\n', "larger than 2 MB", {"rules.pdg": COMMENT * 2}),
    ("together.pdg", 'import "a.pdg"\nimport "b.pdg"\n', "2 MB together", {"a.pdg": COMMENT, "b.pdg": COMMENT}),
    ("imports.pdg", 'import "0.pdg"\n', "too many imports", {f"{i}.pdg": f'import "{i + 1}.pdg"\n' for i in range(600)}),
    ("brackets.pdg", protocol("A -> B: " + "(" * 2_000_000), "nested too deeply"),
    ("commas.pdg", protocol("A -> B: " + "n," * 1_000_000), "list is too long"),
    ("name.pdg", protocol("A: new " + "x" * 2_000_000), "2000 bytes"),
    ("not.pdg", protocol("axiom a: " + "not " * 400_000 + "true"), "nested too deeply"),
    ("and.pdg", protocol("axiom a: " + "true and " * 200_000 + "true"), "statement is too long"),
    ("roles.pdg", protocol("", roles="A, B, " + many(100, "R$", ", ")), "64 roles"),
    ("statements.pdg", protocol("A -> B: n\n" * 190_000), "2000 statements"),
    ("values.pdg", protocol(many(600, "A: new v$\n")), "500 fresh values"),
    ("protocols.pdg", many(20_000, protocol("", "P$")), "10000 protocols"),
    ("let.pdg", protocol("let t0 = n\n" + many(15, "let t$$ = <t$, t$>\n")), "too large"),
    ("hashes.pdg", protocol("let t0 = n\n" + many(150, "let t$$ = h(t$, t$)\n")), "too large"),
    ("uses.pdg", protocol(DOUBLING + "A -> B: t8\n" * 1900), "when it is written out"),
    ("instances.pdg", LONG + many(9000, "protocol Q$[A, B] = P[A, B]\n"), "split the file"),
    ("rule.pdg", DOUBLE + protocol("", "P0") + many(60, "protocol P$$[A, B] = twice(P$)\n"), "too large"),
    ("chain.pdg", many(5000, "protocol P$[A, B] = P$$[A, B]\n") + protocol("", "P5000"), "chain is too long"),
    ("errors.pdg", many(9000, "protocol Q$[A, B] = Missing$[A, B]\n"), "there is no protocol"),
    ("brackets.spdl", model("send_!2(I, R, " + "(" * 900_000 + "n" + ")" * 900_000 + ");"), "too large"),
    ("name.spdl", model(top="const " + "x" * 2_000_000 + ";"), "2000 bytes"),
    ("macro.spdl", model("send_!2(I, R, m60);", "const c; macro m0 = c;" + many(60, "macro m$$ = (m$, m$);")), "large"),
    ("events.spdl", model(many(40_000, "send_!x$(I, R, n);")), "at most"),
    ("constants.spdl", model(top=many(100_000, "const c$;")), "at most"),
    ("includes.spdl", model(top='include "a.spdl";\n' * 900), "2 MB together", {"a.spdl": COMMENT}),
    ("brackets.taps", system("Goals { " + "(" * 40_000), "nested too deeply"),
    ("definitions.taps", system("Definitions { d0 = X " + many(60, "d$$ = {d$,d$} ") + "}"), "large"),
    ("transitions.taps", system("Transitions { " + many(50_000, "true -u$-> X ") + "}"), "model is too long"),
    ("at-lines.pdg", protocol("\n" * 2_000_000), ""),
    ("at-roles.pdg", "protocol P[" + many(64, "R$", ", ") + "] {\n" + many(63, "R$: new n$\nR$ -> R$$: n$\n") + "}", ""),
    ("at-statements.pdg", ENDLESS, ""),
    ("at-values.pdg", protocol(many(499, "A: new v$\nA -> B: {v$}pk(B)\n")), ""),
    ("at-goals.pdg", protocol(many(1990, "goal g$: B agrees with A on n\n")), ""),
    ("at-protocols.pdg", many(9999, protocol("", "P$")), ""),
    ("at-uses.pdg", protocol(DOUBLING + "A -> B: t8\n" * 120), ""),
    ("at-instances.pdg", LONG + many(50, "protocol Q$[A, B] = P[A, B]\n"), ""),
    ("at-chain.pdg", protocol("", "P0") + many(7000, "protocol P$$[A, B] = P$[A, B]\n"), ""),
    ("at-constants.spdl", many(4900, "const c$;") + many(250, "protocol P$(I) { role I {} }\n"), ""),
    ("at-transitions.taps", system("Transitions { " + many(490, "N$: true -u$-> N$ ") + "}"), ""),
]


def cap():
    resource.setrlimit(resource.RLIMIT_AS, (GIGABYTE, GIGABYTE))
    resource.setrlimit(resource.RLIMIT_CPU, (60, 60))


def is_met(program, name, text, cause, beside=None):
    with tempfile.TemporaryDirectory() as scratch:
        for file, content in {name: text, **(beside or {})}.items():
            Path(scratch, file).write_text(content)
        start = time.monotonic()
        # No goal has this name, so the file is read and nothing is proved.
        command = [program, "prove", name, "--goal", "absent"]
        child = subprocess.Popen(command, cwd=scratch, stderr=subprocess.PIPE, text=True, preexec_fn=cap)
        said = child.stderr.read()
        _, status, usage = os.wait4(child.pid, 0)
    expected = cause or "'absent'"
    first = next((line for line in said.splitlines() if "error" in line), "")
    is_right = os.waitstatus_to_exitcode(status) == 2 and expected in first and len(first) < 500
    print(f"{name:22} {time.monotonic() - start:6.2f} s {usage.ru_maxrss >> 10:5} MB", flush=True)
    if not is_right:
        print(f"  expected {expected}, but the status is {status} and it says: {said[:300]}")
    return is_right


def gives_up(program, option, reason):
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, "long.pdg").write_text(ENDLESS)
        command = [program, "prove", "long.pdg", "--json", option]
        done = subprocess.run(command, cwd=scratch, capture_output=True, text=True, preexec_fn=cap, check=False)
    is_right = done.returncode == 3 and '"unknown"' in done.stdout and reason in done.stdout
    is_right = is_right and "Internal error" not in done.stdout
    if not is_right:
        print(f"with {option}, the status is {done.returncode} and it says: {done.stdout[:500]}{done.stderr[:300]}")
    return is_right


if __name__ == "__main__":
    pedigree = os.path.abspath(sys.argv[1])
    met = [is_met(pedigree, *case) for case in CASES]
    met += [gives_up(pedigree, "--memory-limit=1", "memory limit"), gives_up(pedigree, "--time-limit=0.01", "time limit")]
    sys.exit(0 if all(met) else 1)
