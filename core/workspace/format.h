// The file format of a workspace: its marks, its tables, and how contents map to rows.
//
// Every function here throws on failure. Those that read or write several rows expect to be inside a transaction.
#pragma once

#include <cstdint>
#include <filesystem>

#include "core/workspace/workspace.h"

namespace SQLite {
class Database;
}

namespace pedigree {

inline constexpr std::uint32_t workspaceApplicationId = 0x50444752;  // "PDGR"
inline constexpr std::uint32_t workspaceFormat = 2;

// Reads the marks from the file's first bytes. SQLite is not asked, since merely opening a database may change it.
void checkWorkspaceMarks(const std::filesystem::path& path);

bool hasWorkspaceMarks(const std::filesystem::path& path);  // of any format

void createTables(SQLite::Database& database);

// Refuses a file with a damaged page, which a later edit could make worse, or with tables that are not the format's.
void checkTables(SQLite::Database& database);
std::uint32_t readFormat(SQLite::Database& database);
// Brings the tables up to `workspaceFormat`, in the transaction of the first edit. Each older format has a fixture in
// tests/fixtures.
void migrate(SQLite::Database& database);

// Of any format. The import path is the stored one: see core/workspace/import_path.h.
WorkspaceContents readContents(SQLite::Database& database);
// Touches only the rows that differ.
void writeContents(SQLite::Database& database, const WorkspaceContents& contents);
// The same for a database that `writeContents` has left holding `old`, which has the same imports and, outside the
// splice, the same items.
void writeEdit(SQLite::Database& database, const WorkspaceContents& old, const WorkspaceContents& contents,
               const ItemSplice& splice);

// Counts the edits, so that a program can tell that another has made one.
std::int64_t readRevision(SQLite::Database& database);
void writeRevision(SQLite::Database& database, std::int64_t revision);

}  // namespace pedigree
