pkg_check_modules(graphviz REQUIRED IMPORTED_TARGET libgvc libcgraph)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(pedigree_drawing STATIC ${sources})
target_link_libraries(pedigree_drawing PUBLIC pedigree_prover Qt6::Gui PRIVATE PkgConfig::graphviz)

# Qt's headers take longer to read than any file here, so the folder is compiled as one. Graphviz's macros stay apart.
set_target_properties(pedigree_drawing PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
set_source_files_properties(graph_layout.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
