#!/usr/bin/env bash
# configure_test.sh SOURCE: warnings are errors with the developers' preset, and in no build that a user makes.
set -euo pipefail
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
trap 'echo "configure_test.sh:$LINENO: this fails: $BASH_COMMAND" >&2' ERR
cd "$1"

# How many compiler commands have -Werror after configuring with these options.
strict_commands() {
  cmake -S . -B "$scratch" -DBUILD_TESTING=OFF "$@" >/dev/null || return
  grep -c -e -Werror "$scratch/compile_commands.json" || true
}

[[ $(strict_commands -G Ninja -DCMAKE_EXPORT_COMPILE_COMMANDS=ON) == 0 ]]
[[ $(strict_commands --preset default) == "$(grep -c '"command"' "$scratch/compile_commands.json")" ]]
[[ $(strict_commands --preset user) == 0 ]]
