pkg_check_modules(z3 REQUIRED IMPORTED_TARGET z3)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(pedigree_prover STATIC ${sources})
target_compile_options(pedigree_prover PRIVATE -O2)
target_link_libraries(pedigree_prover PUBLIC pedigree_core Threads::Threads PRIVATE PkgConfig::z3)
