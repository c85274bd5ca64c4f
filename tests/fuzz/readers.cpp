#include "tests/fuzz/readers.h"

#include "core/input/load.h"
#include "core/input/taps/reader.h"
#include "core/notation/reader.h"
#include "core/notation/writer.h"
#include "core/result/json.h"
#include "core/spdl/reader.h"
#include "core/text/bundled.h"
#include "core/text/decode.h"
#include "tests/support/scratch_folder.h"

namespace pedigree {
namespace {

// A fuzzer must not read this machine's files.
std::optional<ImportedFile> onlyBundled(const std::string& name, const std::string& /*importer*/) {
  return findImport(name, bundledPrefix + std::string("input.pdg"));
}

bool isClean(const Library& library) {
  for (const Diagnostic& diagnostic : library.diagnostics) {
    if (render(diagnostic).empty() || diagnostic.message.empty()) throw std::logic_error("a diagnostic says nothing");
  }
  return !hasErrors(library.diagnostics);
}

bool tryNotation(const std::string& text) {
  Diagnostics diagnostics;
  const std::string written = write(readSource(text, diagnostics));
  if (diagnostics.empty() && (write(readSource(written, diagnostics)) != written || !diagnostics.empty()))
    throw std::logic_error("this does not read back as it was written:\n" + written);
  readStatement(text, diagnostics);
  readFormula(text, diagnostics);
  readDerivation(text, diagnostics);
  return isClean(readLibrary(text, "input.pdg", onlyBundled));
}

bool tryResult(const std::string& text) {
  const std::optional<Result> result = readResult(text);
  if (result && !readResult(writeResult(*result))) throw std::logic_error("a result does not read back");
  return result.has_value();
}

bool tryWorkspace(const std::string& bytes) {
  static const ScratchFolder folder;
  Diagnostics diagnostics;
  const std::optional<Workspace> workspace = Workspace::open(folder.write("input.pedigree", bytes), diagnostics);
  const bool hasResults = workspace && !workspace->results(diagnostics).empty();
  if (folder.read("input.pedigree") != bytes) throw std::logic_error("reading has changed the file");
  return hasResults && !hasErrors(diagnostics);
}

}  // namespace

bool tryReader(const std::string& reader, const std::string& bytes) {
  if (reader == "pdg") return tryNotation(decode(bytes));
  if (reader == "spdl") return isClean(readSpdl(decode(bytes), "input.spdl", onlyBundled));
  if (reader == "taps") return isClean(readTaps(decode(bytes), "input.taps"));
  if (reader == "result") return tryResult(bytes);
  if (reader == "workspace") return tryWorkspace(bytes);
  throw std::invalid_argument("there is no reader '" + reader + "'");
}

}  // namespace pedigree

// libFuzzer's entry point.
extern "C" int LLVMFuzzerTestOneInput(const char* bytes, std::size_t size) {  // NOLINT(readability-identifier-naming)
  static const char* const reader = std::getenv("PEDIGREE_READER");           // NOLINT(concurrency-mt-unsafe)
  pedigree::tryReader(reader == nullptr ? "" : reader, {bytes, size});
  return 0;
}
