#include "core/input/load.h"

#include <algorithm>
#include <cctype>
#include <utility>

#include "core/notation/reader.h"
#include "core/notation/writer.h"
#include "core/spdl/reader.h"
#include "core/taps/reader.h"
#include "core/text/decode.h"
#include "core/text/wording.h"

namespace pedigree {
namespace {

namespace fs = std::filesystem;

void loadText(Input& input) {
  const std::optional<std::string> text = readTextFile(input.path);
  if (!text) {
    input.library.diagnostics.push_back(errorIn(input.path, "cannot open this file: " + whyUnreadable(input.path)));
    return;
  }
  input.text = *text;
  if (input.kind == Input::Kind::Foreign) {
    input.library = readForeign(*text, input.path);
  } else {
    input.library = readLibrary(*text, input.path);
    // A source with a syntax error has lost the statements that could not be read, so nobody may save it.
    Diagnostics syntax;
    Source source = readSource(*text, syntax);
    if (!hasErrors(syntax)) input.source = std::move(source);
  }
}

void loadWorkspace(Input& input) {
  input.workspace = Workspace::open(input.path, input.library.diagnostics);
  if (!input.workspace) return;
  input.importer = input.workspace->importer();
  input.source = input.workspace->contents().source;
  input.library = derive(*input.source, input.importer);
  input.text = write(*input.source);
  attachText(input.library.diagnostics, input.path, input.text);
}

}  // namespace

std::string extensionOf(const fs::path& path) {
  std::string extension = path.extension().string().erase(0, 1);
  std::ranges::transform(extension, extension.begin(), [](unsigned char c) { return std::tolower(c); });
  return extension;
}

bool isForeign(const fs::path& path) {
  return extensionOf(path) == "spdl" || extensionOf(path) == "taps";
}

Library readForeign(const std::string& text, const std::string& path) {
  return extensionOf(path) == "taps" ? readTaps(text, path) : readSpdl(text, path);
}

Input load(const fs::path& path) {
  Input input{.path = path.string(), .importer = path.string()};
  const std::string extension = extensionOf(path);
  if (extension == "pedigree") {
    input.kind = Input::Kind::Workspace;
    loadWorkspace(input);
  } else if (extension == "pdg" || isForeign(path)) {
    input.kind = extension == "pdg" ? Input::Kind::Notation : Input::Kind::Foreign;
    loadText(input);
  } else {
    input.library.diagnostics.push_back(
        errorIn(input.path, "the name of a file must end in .pdg, .spdl, .taps or .pedigree" +
                                suggestion(extension, {"pdg", "spdl", "taps", "pedigree"})));
  }
  return input;
}

}  // namespace pedigree
