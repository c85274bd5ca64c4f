// A workspace's import path: absolute in memory, and in the file relative to the folder that the workspace really is
// in.
#pragma once

#include <filesystem>
#include <string>

#include "core/workspace/workspace.h"

namespace pedigree {

std::string storedImportPath(const std::string& importPath, const std::filesystem::path& workspace);
std::string absoluteImportPath(const std::string& stored, const std::filesystem::path& workspace);

// Format 1 stored an absolute path, and not where the workspace itself was. This finds the folder that has moved with
// the workspace, if one has, and works out which imports were local. It warns where it cannot be sure.
void locateFormat1Imports(WorkspaceContents& contents, const std::filesystem::path& workspace,
                          Diagnostics& diagnostics);

}  // namespace pedigree
