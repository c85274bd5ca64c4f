find_package(nlohmann_json REQUIRED)
find_package(SQLiteCpp REQUIRED)
pkg_check_modules(libmd REQUIRED IMPORTED_TARGET libmd)

file(GLOB texts CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/resources/theories/* ${PROJECT_SOURCE_DIR}/derivations/*.pdg)
embed_texts(${CMAKE_CURRENT_BINARY_DIR}/bundled_texts.inc ${texts})

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(pedigree_core STATIC ${sources})
target_include_directories(pedigree_core PUBLIC ${PROJECT_SOURCE_DIR} PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(pedigree_core PUBLIC fmt::fmt-header-only nlohmann_json::nlohmann_json PRIVATE SQLiteCpp PkgConfig::libmd)
