find_package(CLI11 REQUIRED)

# What `pedigree` shares with `pedigree-draw`.
add_library(pedigree_request STATIC arguments.cpp console.cpp export_request.cpp interruption.cpp progress.cpp
                                    proving.cpp selection.cpp)
target_compile_definitions(pedigree_request PRIVATE PEDIGREE_VERSION="${PROJECT_VERSION}")
target_link_libraries(pedigree_request PUBLIC pedigree_prover PRIVATE CLI11::CLI11)

add_executable(pedigree main.cpp logic_export.cpp report.cpp text_export.cpp)
target_link_libraries(pedigree PRIVATE pedigree_request)

# Loading a shared library takes longer than proving a small protocol, so those that have a static form are linked in.
find_library(SQLITE_ARCHIVE libsqlite3.a)
find_library(MD_ARCHIVE libmd.a)
if(SQLITE_ARCHIVE AND MD_ARCHIVE)
  target_link_libraries(pedigree PRIVATE pedigree_core SQLiteCpp ${SQLITE_ARCHIVE} ${MD_ARCHIVE})
endif()
