// What `pedigree export` was asked for, and the protocol, goal or attack that the request picks out.
//
// `pedigree` hands the formats that need drawing to `pedigree-draw`, with its own arguments unchanged ("export" first).
// Both read them through this header, which is in the library `pedigree_request`. A typical `main`:
//
//   return runExport({argv + 1, argv + argc}, [](const ExportRequest& request, Input& input, Diagnostics& problems) {
//     ... return the bytes of the file, or nothing after adding an error to `problems`
//   });
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "app/cli/selection.h"
#include "core/input/load.h"
#include "core/result/story.h"
#include "prover/schedule/prove.h"

namespace pedigree {

struct ExportRequest {
  enum class Subject : std::uint8_t { Run, Derivation, Attack, Proof, Obligations };

  std::string file;
  Subject what = Subject::Run;
  std::string protocol;  // empty if not given, and likewise the goal
  std::string goal;
  std::filesystem::path output;
  std::string format;    // the output's extension, in lower case and without its dot
  ProveOptions options;  // for what has to be proved before it can be exported
};

std::string toString(ExportRequest::Subject subject);  // as --what takes it

// Makes the content of the output file, or says why not.
using Exporter = std::function<std::optional<std::string>(const ExportRequest&, Input&, Diagnostics&)>;

// Parses the arguments, loads the file (which must have no errors, unless a workspace is asked for its text), calls
// `exporter`, replaces the output file and prints the diagnostics.
// Returns the exit status: 0, or 2 for bad input, or 3 if the output could not be written.
int runExport(const std::vector<std::string>& arguments, const Exporter& exporter);
int runExport(const ExportRequest& request, const Exporter& exporter);

// Each of these gives nothing after an error that lists the choices, or suggests the name that was meant.

// The goals that fit --protocol and --goal, one at least.
std::optional<Selection> selectSomeGoal(const ExportRequest& request, const Input& input, Diagnostics& diagnostics);

// The protocol named by --protocol. Without that option, the only one that the file defines, or its only one with a
// goal named by --goal.
const Protocol* pickProtocol(const ExportRequest& request, const Input& input, Diagnostics& diagnostics);

// The only goal that fits --protocol and --goal.
std::optional<Task> pickGoal(const ExportRequest& request, const Input& input, Diagnostics& diagnostics);

// The first attack on a goal that fits --protocol and --goal, or else the first refutation of one's assumption.
// Proves those goals, using and storing results if the input is a workspace.
std::optional<Story> pickAttack(const ExportRequest& request, Input& input, Diagnostics& diagnostics);

}  // namespace pedigree
