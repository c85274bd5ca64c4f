#include "core/input/load.h"

#include <algorithm>
#include <cctype>
#include <utility>

#include "core/notation/reader.h"
#include "core/notation/writer.h"
#include "core/spdl/reader.h"
#include "core/text/decode.h"
#include "core/text/wording.h"

namespace pedigree {
namespace {

namespace fs = std::filesystem;

std::string whyUnreadable(const fs::path& path) {
  std::error_code error;
  const fs::file_status status = fs::status(path, error);
  if (status.type() == fs::file_type::not_found) return "there is no such file";
  if (error) return error.message();
  return fs::is_regular_file(status) ? "it may not be read" : "it is not a regular file";
}

void loadText(Input& input) {
  const std::optional<std::string> text = readTextFile(input.path);
  if (!text) {
    input.library.diagnostics.push_back(errorIn(input.path, "cannot open this file: " + whyUnreadable(input.path)));
    return;
  }
  input.text = *text;
  if (input.kind == Input::Kind::Spdl) {
    input.library = readSpdl(*text, input.path);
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

Input load(const fs::path& path) {
  Input input{.path = path.string(), .importer = path.string()};
  const std::string extension = extensionOf(path);
  if (extension == "pedigree") {
    input.kind = Input::Kind::Workspace;
    loadWorkspace(input);
  } else if (extension == "pdg" || extension == "spdl") {
    input.kind = extension == "pdg" ? Input::Kind::Notation : Input::Kind::Spdl;
    loadText(input);
  } else if (extension == "taps") {
    input.library.diagnostics.push_back(errorIn(input.path, "this version of Pedigree cannot read .taps files yet"));
  } else {
    input.library.diagnostics.push_back(errorIn(input.path, "the name of a file must end in .pdg, .spdl or .pedigree" +
                                                                suggestion(extension, {"pdg", "spdl", "pedigree"})));
  }
  return input;
}

}  // namespace pedigree
