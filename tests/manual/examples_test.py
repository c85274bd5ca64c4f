#!/usr/bin/env python3
"""examples_test.py BIN SOURCE: runs every example of the README and the manual, and follows every link.

The word after a block's opening fence says what it is:
  sh               commands; each must accept its input, and write the file that it names
  pdg, spdl, taps  a file, which must be read and proved without a complaint
  output           lines that the block before it prints
  sql              a query, which must find something in the workspace that the page has made
  console          commands that build, install or test; the project's scripts among them must be there
  text             a grammar or a formula, and no example
"""

from __future__ import annotations

import os
import re
import shlex
import sqlite3
import subprocess
import sys
import tempfile
from pathlib import Path

BIN, SOURCE = (Path(argument).resolve() for argument in sys.argv[1:])
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


class Failure(Exception):
    pass


def run(words: list[str], folder: Path) -> str:
    program = BIN / Path(words[0]).name
    done = subprocess.run([program, *words[1:]], cwd=folder, capture_output=True, text=True, check=False)
    allowed = (0, 1, 3) if words[1] == "prove" else (0,)
    if done.returncode not in allowed or "error:" in done.stderr:
        raise Failure(f"'{shlex.join(words)}' ends with status {done.returncode}: {done.stderr}")
    if "nternal error" in done.stdout:
        raise Failure(f"'{shlex.join(words)}' meets an internal error: {done.stdout}")
    if "-o" in words and not (folder / words[words.index("-o") + 1]).is_file():
        raise Failure(f"'{shlex.join(words)}' writes nothing")
    return done.stdout


def try_block(kind: str, text: str, folder: Path, printed: str) -> str:
    if kind == "sh":
        return "".join(run(shlex.split(line, comments=True), folder) for line in text.splitlines())
    if kind in ("pdg", "spdl", "taps"):
        (folder / f"example.{kind}").write_text(text, encoding="utf-8")
        return run(["pedigree", "prove", f"example.{kind}"], folder)
    if kind == "output":
        if text.strip() not in printed:
            raise Failure(f"the program prints this instead:\n{printed}")
    elif kind == "sql":
        if not sqlite3.connect(next(folder.glob("*.pedigree"))).execute(text).fetchall():
            raise Failure("the query finds nothing")
    elif kind == "console":
        for script in re.findall(r"scripts/\w+", text):
            if not os.access(SOURCE / script, os.X_OK):
                raise Failure(f"{script} cannot be run")
    elif kind != "text":
        raise Failure(f"'{kind}' is no kind of block")
    return ""


def faults_of_blocks(page: Path) -> list[str]:
    text = page.read_text(encoding="utf-8")
    faults: list[str] = []
    printed = ""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "derivations").symlink_to(SOURCE / "derivations")
        for block in BLOCK.finditer(text):
            try:
                printed = try_block(block[1], block[2], Path(folder), printed)
            except Failure as failure:
                line = text.count("\n", 0, block.start()) + 1
                faults.append(f"{page}:{line}: {failure}")
    return faults


def anchors_of(page: Path) -> set[str]:
    headings = re.findall(r"^#+ (.*)", BLOCK.sub("", page.read_text(encoding="utf-8")), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def faults_of_links(page: Path) -> list[str]:
    prose = re.sub(r"`[^`\n]*`", "", BLOCK.sub("", page.read_text(encoding="utf-8")))
    faults: list[str] = []
    for link in re.findall(r"\]\(([^)]+)\)", prose):
        file, _, anchor = link.partition("#")
        target = page.parent / file if file else page
        if not target.exists() or (anchor and anchor not in anchors_of(target)):
            faults.append(f"{page}: the link to {link} leads nowhere")
    return faults


def main() -> int:
    pages = [SOURCE / "README.md", *sorted((SOURCE / "docs").glob("*.md"))]
    faults = [fault for page in pages for fault in faults_of_blocks(page) + faults_of_links(page)]
    print("\n".join(faults))
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
