// The table of exports, from which the command line and the window's menus are made.
//
// The rows here need nothing but core. A program adds those that draw or prove.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "core/input/load.h"
#include "core/result/story.h"

namespace pedigree {

enum class ExportSubject : std::uint8_t { Run, Derivation, Attack, Proof, Obligations };

std::string toString(ExportSubject subject);  // as --what takes it

// What the user has chosen to export: by options, or by what the window shows. An exporter asks for what it needs, and
// gets nothing after an error that says why.
struct ExportChoice {
  struct Chosen {
    const Protocol* protocol = nullptr;
    std::vector<const Goal*> goals;
  };

  std::string file;  // for diagnostics
  std::filesystem::path output;
  const Input* input = nullptr;                                // null in the window
  std::function<const Protocol*(Diagnostics&)> protocol;       // where only one will do
  std::function<std::vector<Chosen>(Diagnostics&)> protocols;  // where several will
  std::function<std::optional<Story>(Diagnostics&)> attack;
};

// The content of the file, or nothing after an error.
using Exported = std::optional<std::string>;

struct Exporter {
  ExportSubject what = ExportSubject::Run;
  std::string extension;  // in lower case and without its dot
  std::function<Exported(const ExportChoice&, Diagnostics&)> write;
  // The window has one entry for all rows of a title, with '&' before its key. It does not offer a row that has none.
  std::string title;
  bool isDrawn = false;  // so it can show a protocol that has errors
};

using Exporters = std::vector<Exporter>;

// `added`, and then core's own.
Exporters exportersWith(Exporters added);

const Exporter* findExporter(const Exporters& exporters, ExportSubject what, const std::string& extension);

}  // namespace pedigree
