#include "core/workspace/workspace.h"

#include <SQLiteCpp/SQLiteCpp.h>
#include <SQLiteCpp/VariadicBind.h>
#include <sqlite3.h>

#include <algorithm>
#include <span>
#include <stdexcept>
#include <utility>

#include "core/derivation/imports.h"
#include "core/notation/writer.h"
#include "core/result/json.h"
#include "core/text/decode.h"
#include "core/text/replace_file.h"
#include "core/workspace/format.h"
#include "core/workspace/import_path.h"

namespace pedigree {
namespace {

namespace fs = std::filesystem;

// Long enough for another program's transaction to end, and short enough for a window to wait.
constexpr int lockWaitMilliseconds = 1000;

fs::path journalOf(const fs::path& workspace) {
  return realPath(workspace).string() + "-journal";
}

// Format 1 kept the draft in a file beside the workspace.
fs::path draftFileOf(const fs::path& workspace) {
  const fs::path besideLink = workspace.string() + ".draft";
  std::error_code ignored;
  return fs::exists(besideLink, ignored) ? besideLink : fs::path(realPath(workspace).string() + ".draft");
}

// SQLite must write to the file, and delete the journal, to take back an edit that was cut short.
bool isStuckWithJournal(const SQLite::Exception& error, const fs::path& path) {
  const int code = error.getExtendedErrorCode();
  std::error_code ignored;
  return (code == SQLITE_READONLY_ROLLBACK || code == SQLITE_IOERR_DELETE || code == SQLITE_CANTOPEN) &&
         fs::exists(journalOf(path), ignored);
}

std::string causeOf(const SQLite::Exception& error, const fs::path& path) {
  if (isStuckWithJournal(error, path)) {
    return "an edit was interrupted, and taking it back needs write access to the file, its folder and " +
           journalOf(path).filename().string() +
           "; allow that, or copy both files elsewhere; do not delete the journal";
  }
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

// Turns whatever `work` throws into words. Empty if it throws nothing.
template <typename Work>
std::string failureOf(const fs::path& path, const Work& work) {
  try {
    work();
    return "";
  } catch (const SQLite::Exception& error) {
    return causeOf(error, path);
  } catch (const std::exception& error) {
    return error.what();
  }
}

bool succeeded(const fs::path& path, const std::string& deed, const std::string& failure, Diagnostics& diagnostics) {
  if (!failure.empty()) diagnostics.push_back(errorIn(path.string(), "cannot " + deed + ": " + failure));
  return failure.empty();
}

template <typename Work>
bool attempt(const fs::path& path, const std::string& deed, Diagnostics& diagnostics, const Work& work) {
  return succeeded(path, deed, failureOf(path, work), diagnostics);
}

bool addsImport(const Source& source, const ItemSplice& splice) {
  return std::ranges::any_of(std::span(source.items).subspan(splice.first, splice.added),
                             [](const Item& item) { return std::holds_alternative<Import>(item); });
}

void takeEdit(WorkspaceContents& saved, const WorkspaceContents& contents, const ItemSplice& splice) {
  const auto added = std::span(contents.source.items).subspan(splice.first, splice.added);
  replaceRange(saved.source.items, splice.first, splice.removed, {added.begin(), added.end()});
  saved.source.trailer = contents.source.trailer;
  saved.layout = contents.layout;
  saved.workingSets = contents.workingSets;
  saved.draft = contents.draft;
}

std::string importerOf(const WorkspaceContents& contents, const fs::path& path) {
  return contents.importPath.empty() ? path.string() : contents.importPath;
}

// Gives the contents as they would be read back.
WorkspaceContents store(SQLite::Database& database, WorkspaceContents contents, const fs::path& path) {
  contents.localImports.merge(localImportsOf(contents.source, importerOf(contents, path)));
  std::string importPath = std::exchange(contents.importPath, storedImportPath(contents.importPath, path));
  writeContents(database, contents);
  contents.importPath = std::move(importPath);
  return contents;
}

fs::file_time_type lastWriteOf(const fs::path& path) {
  std::error_code ignored;
  return fs::last_write_time(path, ignored);
}

std::string bytesOfNewWorkspace(const WorkspaceContents& contents, const fs::path& path) {
  SQLite::Database database(":memory:", SQLite::OPEN_READWRITE | SQLite::OPEN_CREATE);
  createTables(database);
  store(database, contents, path);
  sqlite3_int64 size = 0;
  const std::unique_ptr<unsigned char, decltype(&sqlite3_free)> bytes(
      sqlite3_serialize(database.getHandle(), "main", &size, 0), sqlite3_free);
  if (!bytes) throw std::bad_alloc();
  return {bytes.get(), bytes.get() + size};
}

}  // namespace

struct Workspace::State {
  // An absolute path cannot be mistaken for a URI or for ":memory:". A write-protected file is opened for reading.
  State(const fs::path& file, Diagnostics& diagnostics)
      : path(file), database(fs::absolute(file).string(), SQLite::OPEN_READWRITE, lockWaitMilliseconds) {
    database.exec("PRAGMA trusted_schema = OFF");
    database.exec("PRAGMA cell_size_check = ON");
    const SQLite::Transaction snapshot(database);
    checkTables(database);
    contents = readContents(database);
    revision = readRevision(database);
    if (readFormat(database) < 2) {
      locateFormat1Imports(contents, path, diagnostics);
    } else {
      contents.importPath = absoluteImportPath(contents.importPath, path);
    }
    if (!contents.draft) contents.draft = readTextFile(draftFileOf(path));
    lastWrite = lastWriteOf(path);
  }

  fs::path path;
  SQLite::Database database;
  WorkspaceContents contents;
  std::int64_t revision = 0;
  bool isWritten = false;        // by this program, so that its items are numbered without gaps
  fs::file_time_type lastWrite;  // when the file was last known to hold `contents`
};

Workspace::Workspace(std::unique_ptr<State> state) : state_(std::move(state)) {}
Workspace::Workspace(Workspace&& other) noexcept = default;
Workspace& Workspace::operator=(Workspace&& other) noexcept = default;
Workspace::~Workspace() = default;

std::optional<Workspace> Workspace::open(const fs::path& path, Diagnostics& diagnostics) {
  std::optional<Workspace> workspace;
  attempt(path, "open this workspace", diagnostics, [&] {
    checkWorkspaceMarks(path);
    workspace = Workspace(std::make_unique<State>(path, diagnostics));
  });
  return workspace;
}

std::optional<Workspace> Workspace::create(const fs::path& path, const WorkspaceContents& contents,
                                           Diagnostics& diagnostics) {
  const std::optional<std::string> bytes = bytesOf(path, contents, diagnostics);
  if (!bytes || !install(path, *bytes, diagnostics)) return {};
  return open(path, diagnostics);
}

// SQLite would play an old journal or log into the new file. They go first, and come back if the old file stays.
bool Workspace::install(const fs::path& path, std::string_view bytes, Diagnostics& diagnostics) {
  const auto aside = [](const fs::path& file) { return file.string() + ".old"; };
  const fs::path draft = draftFileOf(path);
  std::vector<fs::path> moved;
  std::error_code error;
  bool isClear = true;
  for (const fs::path& leftover : {journalOf(path), fs::path(realPath(path).string() + "-wal"), draft}) {
    if (!isClear || !fs::exists(leftover, error)) continue;
    fs::rename(leftover, aside(leftover), error);
    isClear = !error;
    if (isClear) moved.push_back(leftover);
    if (!isClear) diagnostics.push_back(errorIn(leftover, "cannot move this file out of the way: " + error.message()));
  }
  const bool isInstalled = isClear && replaceFile(path, bytes, diagnostics);
  for (const fs::path& leftover : moved) {
    if (!isInstalled) fs::rename(aside(leftover), leftover, error);
    if (isInstalled && leftover != draft) fs::remove(aside(leftover), error);  // A draft is somebody's work.
  }
  return isInstalled;
}

bool Workspace::isAt(const fs::path& path) {
  return hasWorkspaceMarks(path);
}

std::optional<std::string> Workspace::bytesOf(const fs::path& path, const WorkspaceContents& contents,
                                              Diagnostics& diagnostics) {
  std::optional<std::string> bytes;
  attempt(path, "make this workspace", diagnostics, [&] { bytes = bytesOfNewWorkspace(contents, path); });
  return bytes;
}

const fs::path& Workspace::path() const {
  return state_->path;
}

const WorkspaceContents& Workspace::contents() const {
  return state_->contents;
}

std::string Workspace::importer() const {
  return importerOf(contents(), path());
}

// A file that was copied over this one may have the same revision, so the contents decide.
bool Workspace::isOutOfDate() const {
  int hasMoved = 0;
  sqlite3_file_control(state_->database.getHandle(), "main", SQLITE_FCNTL_HAS_MOVED, &hasMoved);
  if (hasMoved != 0) return true;
  const fs::file_time_type lastWrite = lastWriteOf(path());
  if (lastWrite == state_->lastWrite) return false;
  Diagnostics ignored;
  const std::optional<Workspace> now = open(path(), ignored);
  if (!now || now->state_->revision != state_->revision || now->contents().layout != contents().layout ||
      now->contents().draft != contents().draft || write(now->contents().source) != write(contents().source)) {
    return true;
  }
  state_->lastWrite = lastWrite;
  return false;
}

bool Workspace::save(const WorkspaceContents& contents, Diagnostics& diagnostics) {
  return succeeded(path(), "save this edit", trySave(contents, std::nullopt), diagnostics);
}

std::string Workspace::trySave(const WorkspaceContents& contents, std::optional<ItemSplice> splice) {
  if (!state_->isWritten || (splice && addsImport(contents.source, *splice))) splice.reset();
  return failureOf(path(), [&] {
    SQLite::Database& database = state_->database;
    SQLite::Transaction transaction(database, SQLite::TransactionBehavior::IMMEDIATE);
    if (readRevision(database) != state_->revision) {
      throw std::runtime_error("another program has changed the workspace since it was opened");
    }
    const int changesBefore = database.getTotalChanges();
    const bool isMigrated = readFormat(database) < workspaceFormat;
    migrate(database);
    if (splice) writeEdit(database, state_->contents, contents, *splice);
    WorkspaceContents saved = splice ? WorkspaceContents() : store(database, contents, path());
    const bool isChanged = isMigrated || database.getTotalChanges() != changesBefore;
    if (isChanged) writeRevision(database, state_->revision + 1);
    transaction.commit();
    if (isChanged) ++state_->revision;
    std::error_code ignored;
    if (state_->contents.draft) fs::remove(draftFileOf(path()), ignored);
    if (splice) {
      takeEdit(state_->contents, contents, *splice);
    } else {
      state_->contents = std::move(saved);
    }
    state_->isWritten = true;
    state_->lastWrite = lastWriteOf(path());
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
    const bool wasCurrent = lastWriteOf(path()) == state_->lastWrite;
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
    if (wasCurrent) state_->lastWrite = lastWriteOf(path());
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
