pkg_check_modules(z3 REQUIRED IMPORTED_TARGET z3)

# What an attack rests on. tests/checker links all of it with the model alone.
file(GLOB_RECURSE checker CONFIGURE_DEPENDS replay/*.cpp)
add_library(pedigree_checker STATIC ${checker})
target_compile_options(pedigree_checker PRIVATE -O2)
target_link_libraries(pedigree_checker PUBLIC pedigree_model)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(REMOVE_ITEM sources ${checker})
add_library(pedigree_prover STATIC ${sources})
target_compile_options(pedigree_prover PRIVATE -O2)
target_link_libraries(pedigree_prover PUBLIC pedigree_checker pedigree_core Threads::Threads PRIVATE PkgConfig::z3)
