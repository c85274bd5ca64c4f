find_package(nlohmann_json REQUIRED)
find_package(SQLiteCpp REQUIRED)
pkg_check_modules(libmd REQUIRED IMPORTED_TARGET libmd)

file(GLOB texts CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/resources/theories/* ${PROJECT_SOURCE_DIR}/derivations/*.pdg)
embed_texts(${CMAKE_CURRENT_BINARY_DIR}/bundled_texts.inc ${texts})

# Terms, formulas and protocols, and nothing that reads, derives or tells them. It is all that the checkers link.
file(GLOB_RECURSE model CONFIGURE_DEPENDS term/*.cpp algebra/*.cpp logic/*.cpp protocol/*.cpp text/wording.cpp)
add_library(pedigree_model STATIC ${model})
target_include_directories(pedigree_model PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(pedigree_model PUBLIC fmt::fmt-header-only)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(REMOVE_ITEM sources ${model})
add_library(pedigree_core STATIC ${sources})
target_include_directories(pedigree_core PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(pedigree_core PUBLIC pedigree_model nlohmann_json::nlohmann_json PRIVATE SQLiteCpp PkgConfig::libmd)
