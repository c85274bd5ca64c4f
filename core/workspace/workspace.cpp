#include "core/workspace/workspace.h"

#include <SQLiteCpp/SQLiteCpp.h>
#include <SQLiteCpp/VariadicBind.h>
#include <sqlite3.h>

#include <stdexcept>
#include <utility>

#include "core/result/json.h"
#include "core/text/replace_file.h"
#include "core/workspace/format.h"

namespace pedigree {
namespace {

namespace fs = std::filesystem;

// Long enough for another program's transaction to end, and short enough for a window to wait.
constexpr int lockWaitMilliseconds = 1000;

std::string causeOf(const SQLite::Exception& error) {
  if (error.getExtendedErrorCode() == SQLITE_READONLY_DBMOVED) return "the file has been moved, replaced or deleted";
  switch (error.getErrorCode()) {
    case SQLITE_READONLY:
      return "the file or its folder is read-only";
    case SQLITE_FULL:
      return "the disk is full";
    case SQLITE_BUSY:
    case SQLITE_LOCKED:
      return "another program has locked the file";
    case SQLITE_ERROR:  // Our statements are sound, so a table or a column is missing.
    case SQLITE_CORRUPT:
    case SQLITE_NOTADB:
      return std::string("the file is damaged (") + error.what() + ")";
    default:
      return error.what();
  }
}

// Turns whatever `work` throws into a diagnostic.
template <typename Work>
bool attempt(const fs::path& path, const std::string& deed, Diagnostics& diagnostics, const Work& work) {
  std::string cause;
  try {
    work();
    return true;
  } catch (const SQLite::Exception& error) {
    cause = causeOf(error);
  } catch (const std::exception& error) {
    cause = error.what();
  }
  diagnostics.push_back(errorIn(path.string(), "cannot " + deed + ": " + cause));
  return false;
}

std::string bytesOfNewWorkspace(const WorkspaceContents& contents) {
  SQLite::Database database(":memory:", SQLite::OPEN_READWRITE | SQLite::OPEN_CREATE);
  createTables(database);
  writeContents(database, contents);
  sqlite3_int64 size = 0;
  const std::unique_ptr<unsigned char, decltype(&sqlite3_free)> bytes(
      sqlite3_serialize(database.getHandle(), "main", &size, 0), sqlite3_free);
  if (!bytes) throw std::bad_alloc();
  return {bytes.get(), bytes.get() + size};
}

}  // namespace

struct Workspace::State {
  // An absolute path cannot be mistaken for a URI or for ":memory:". A write-protected file is opened for reading.
  explicit State(const fs::path& file)
      : path(file), database(fs::absolute(file).string(), SQLite::OPEN_READWRITE, lockWaitMilliseconds) {
    database.exec("PRAGMA trusted_schema = OFF");
    database.exec("PRAGMA cell_size_check = ON");
    const SQLite::Transaction snapshot(database);
    checkTables(database);
    contents = readContents(database);
    revision = readRevision(database);
  }

  fs::path path;
  SQLite::Database database;
  WorkspaceContents contents;
  std::int64_t revision = 0;
};

Workspace::Workspace(std::unique_ptr<State> state) : state_(std::move(state)) {}
Workspace::Workspace(Workspace&& other) noexcept = default;
Workspace& Workspace::operator=(Workspace&& other) noexcept = default;
Workspace::~Workspace() = default;

std::optional<Workspace> Workspace::open(const fs::path& path, Diagnostics& diagnostics) {
  std::optional<Workspace> workspace;
  attempt(path, "open this workspace", diagnostics, [&] {
    checkWorkspaceMarks(path);
    workspace = Workspace(std::make_unique<State>(path));
  });
  return workspace;
}

std::optional<Workspace> Workspace::create(const fs::path& path, const WorkspaceContents& contents,
                                           Diagnostics& diagnostics) {
  const std::optional<std::string> bytes = bytesOf(path, contents, diagnostics);
  if (!bytes || !replaceFile(path, *bytes, diagnostics)) return {};
  // SQLite would roll the journal of an earlier file of this name back into the new one.
  std::error_code ignored;
  fs::remove(fs::weakly_canonical(path, ignored).string() + "-journal", ignored);
  return open(path, diagnostics);
}

std::optional<std::string> Workspace::bytesOf(const fs::path& path, const WorkspaceContents& contents,
                                              Diagnostics& diagnostics) {
  std::optional<std::string> bytes;
  attempt(path, "make this workspace", diagnostics, [&] { bytes = bytesOfNewWorkspace(contents); });
  return bytes;
}

const fs::path& Workspace::path() const {
  return state_->path;
}

const WorkspaceContents& Workspace::contents() const {
  return state_->contents;
}

std::string Workspace::importer() const {
  return contents().importPath.empty() ? path().string() : contents().importPath;
}

bool Workspace::save(const WorkspaceContents& contents, Diagnostics& diagnostics) {
  return attempt(path(), "save this edit", diagnostics, [&] {
    SQLite::Database& database = state_->database;
    SQLite::Transaction transaction(database, SQLite::TransactionBehavior::IMMEDIATE);
    if (readRevision(database) != state_->revision) {
      throw std::runtime_error("another program has changed the workspace since it was opened");
    }
    const int changesBefore = database.getTotalChanges();
    writeContents(database, contents);
    const bool isChanged = database.getTotalChanges() != changesBefore;
    if (isChanged) writeRevision(database, state_->revision + 1);
    transaction.commit();
    if (isChanged) ++state_->revision;
    state_->contents = contents;
  });
}

std::map<std::string, Result> Workspace::results(Diagnostics& diagnostics) const {
  std::map<std::string, Result> found;
  attempt(path(), "read the stored results", diagnostics, [&] {
    for (SQLite::Statement rows(state_->database, "SELECT fingerprint, result FROM results"); rows.executeStep();) {
      if (auto result = readResult(rows.getColumn(1).getString())) found[rows.getColumn(0).getString()] = *result;
    }
  });
  return found;
}

bool Workspace::storeResults(const std::map<std::string, Result>& results, Diagnostics& diagnostics) {
  return attempt(path(), "store the results", diagnostics, [&] {
    SQLite::Transaction transaction(state_->database);
    SQLite::Statement insert(state_->database,
                             "INSERT INTO results VALUES (?1, ?2) "
                             "ON CONFLICT (fingerprint) DO UPDATE SET result = ?2 WHERE result <> ?2");
    for (const auto& [fingerprint, result] : results) {
      if (result.isInterrupted || result.isInternalError) continue;
      SQLite::bind(insert, fingerprint, writeResult(result));
      insert.exec();
      insert.reset();
    }
    transaction.commit();
  });
}

bool Workspace::keepOnlyResults(const std::set<std::string>& fingerprints, Diagnostics& diagnostics) {
  return attempt(path(), "remove old results", diagnostics, [&] {
    SQLite::Transaction transaction(state_->database, SQLite::TransactionBehavior::IMMEDIATE);
    std::vector<std::string> unwanted;
    for (SQLite::Statement rows(state_->database, "SELECT fingerprint FROM results"); rows.executeStep();) {
      if (!fingerprints.contains(rows.getColumn(0).getString())) unwanted.push_back(rows.getColumn(0).getString());
    }
    SQLite::Statement remove(state_->database, "DELETE FROM results WHERE fingerprint = ?");
    for (const std::string& fingerprint : unwanted) {
      remove.bind(1, fingerprint);
      remove.exec();
      remove.reset();
    }
    transaction.commit();
  });
}

}  // namespace pedigree
