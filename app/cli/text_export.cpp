#include "app/cli/text_export.h"

#include <algorithm>
#include <array>
#include <string_view>

#include "app/cli/logic_export.h"
#include "app/cli/selection.h"
#include "core/exchange/protocol_sexp.h"
#include "core/notation/writer.h"
#include "core/spdl/writer.h"
#include "core/text/decode.h"
#include "core/text/wording.h"

namespace pedigree {
namespace {

using Subject = ExportRequest::Subject;
using Text = std::optional<std::string>;

bool isInNotation(const Input& input, Diagnostics& diagnostics) {
  if (input.source) return true;
  diagnostics.push_back(errorIn(input.path,
                                "this model has no desired run, so the .pdg notation and workspaces cannot hold it; "
                                "an SPDL model exports as .spdl or .sexp"));
  return false;
}

// Which code page a file is in is a guess, so only its own bytes are sure to show its comments as they were written.
std::string inCodePageOf(const Input& input, const std::string& text) {
  const std::string original = input.workspace ? "" : readBytes(input.path).value_or("");
  return isInCodePage(original) ? encodeLike(original, text).value_or(text) : text;
}

// A derived protocol is written out, so that the file stands alone.
Text runInNotation(const ExportRequest& request, Input& input, Diagnostics& diagnostics) {
  const Protocol* protocol = isInNotation(input, diagnostics) ? pickProtocol(request, input, diagnostics) : nullptr;
  if (protocol == nullptr) return std::nullopt;
  return inCodePageOf(input, write(Item(Definition{.name = protocol->name,
                                                   .roles = protocol->roleNames,
                                                   .functions = protocol->functions,
                                                   .statements = protocol->statements})));
}

// Imports are written as they stand, and in another folder they may lead elsewhere.
void warnOfStrayImports(const ExportRequest& request, const Input& input, Diagnostics& diagnostics) {
  const ImportFinder finder =
      input.workspace ? withoutStandIns(input.importer, input.workspace->contents().localImports) : findImport;
  for (const Item& item : input.source->items) {
    const auto* import = std::get_if<Import>(&item);
    if (import == nullptr) continue;
    const std::string name = importNameAt(request.output, import->file, input.importer, finder);
    if (name == import->file) continue;
    diagnostics.push_back(warningAt(
        import->margin.place,
        "in " + request.output.string() + " this import does not mean the same file; \"" + name + "\" would"));
  }
}

Text derivationInNotation(const ExportRequest& request, Input& input, Diagnostics& diagnostics) {
  if (!isInNotation(input, diagnostics)) return std::nullopt;
  warnOfStrayImports(request, input, diagnostics);
  if (!input.workspace) return inCodePageOf(input, write(*input.source));
  const std::optional<std::string>& draft = input.workspace->contents().draft;
  if (draft) diagnostics.push_back(warningAt({}, request.output.string() + " gets the latest edit, with its error"));
  // The text goes back into its file in that file's encoding and line ends.
  const std::string text = draft.value_or(input.text);
  return encodeLike(readBytes(request.output).value_or(""), text).value_or(text);
}

// A workspace holds edits and results that are nowhere else, so an export never replaces one.
Text derivationAsWorkspace(const ExportRequest& request, Input& input, Diagnostics& diagnostics) {
  if (!isInNotation(input, diagnostics)) return std::nullopt;
  std::error_code error;
  if (std::filesystem::exists(request.output, error)) {
    diagnostics.push_back(errorIn(request.output.string(), "this workspace exists; remove it or choose another name"));
    return std::nullopt;
  }
  WorkspaceContents contents = input.workspace ? input.workspace->contents() : WorkspaceContents{*input.source};
  contents.importPath = std::filesystem::absolute(input.importer, error).string();
  if (!input.workspace && isInCodePage(readBytes(input.path).value_or("")))
    diagnostics.push_back(warningAt({}, "this file is not in Unicode; the workspace takes it for Windows-1252"));
  return Workspace::bytesOf(request.output, contents, diagnostics);
}

// The protocols of an SPDL file run side by side, so they are exported together. With --goal the other goals are left
// out, which is the way round one that SPDL cannot express.
Text runAsSpdl(const ExportRequest& request, Input& input, Diagnostics& diagnostics) {
  if (input.kind != Input::Kind::Foreign && pickProtocol(request, input, diagnostics) == nullptr) return std::nullopt;
  const std::optional<Selection> selection = selectGoals(input, request.protocol, request.goal, diagnostics);
  if (!selection) return std::nullopt;
  std::vector<const Protocol*> protocols;
  for (const std::size_t index : selection->protocols) {
    Protocol& protocol = input.library.protocols[index];
    std::erase_if(protocol.goals, [&](const Goal& goal) { return !request.goal.empty() && goal.name != request.goal; });
    protocols.push_back(&protocol);
  }
  return writeSpdl(protocols, diagnostics);
}

Text protocolsAsSexp(const ExportRequest& request, Input& input, Diagnostics& diagnostics) {
  const std::optional<Selection> selection = selectGoals(input, request.protocol, request.goal, diagnostics);
  if (!selection) return std::nullopt;
  if (extensionOf(input.path) == "taps") {
    diagnostics.push_back(errorIn(input.path, "the S-expressions have no form for a list of transitions"));
    return std::nullopt;
  }
  std::vector<std::string> texts;
  for (const std::size_t index : selection->protocols) texts.push_back(writeSexp(input.library.protocols[index]));
  return join(texts, "\n");
}

Text attackInWords(const ExportRequest& request, Input& input, Diagnostics& diagnostics) {
  const std::optional<Story> story = pickAttack(request, input, diagnostics);
  if (!story) return std::nullopt;
  return story->title + "\n\n" + toText(*story);
}

struct TextFormat {
  Subject subject;
  std::string_view extension;
  Text (*write)(const ExportRequest&, Input&, Diagnostics&);
};

constexpr std::array textFormats{
    TextFormat{Subject::Run, "pdg", runInNotation},
    TextFormat{Subject::Run, "spdl", runAsSpdl},
    TextFormat{Subject::Run, "sexp", protocolsAsSexp},
    TextFormat{Subject::Derivation, "sexp", protocolsAsSexp},
    TextFormat{Subject::Derivation, "pdg", derivationInNotation},
    TextFormat{Subject::Derivation, "pedigree", derivationAsWorkspace},
    TextFormat{Subject::Attack, "txt", attackInWords},
    TextFormat{Subject::Proof, "txt", proofsInWords},
    TextFormat{Subject::Obligations, "txt", obligationsInWords},
    TextFormat{Subject::Obligations, "smt2", obligationsAsSmtLib},
    TextFormat{Subject::Obligations, "tptp", obligationAsTptp},
    TextFormat{Subject::Obligations, "sexp", obligationsAsSexp},
};

}  // namespace

std::vector<std::string> textFormatsFor(Subject subject) {
  std::vector<std::string> extensions;
  for (const TextFormat& format : textFormats) {
    if (format.subject == subject) extensions.emplace_back(format.extension);
  }
  return extensions;
}

Text exportText(const ExportRequest& request, Input& input, Diagnostics& diagnostics) {
  const auto* format = std::ranges::find_if(textFormats, [&](const TextFormat& candidate) {
    return candidate.subject == request.what && candidate.extension == request.format;
  });
  return format->write(request, input, diagnostics);
}

}  // namespace pedigree
