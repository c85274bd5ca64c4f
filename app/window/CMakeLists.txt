add_library(pedigree_window STATIC)
target_link_libraries(pedigree_window PUBLIC pedigree_drawing Qt6::Widgets PRIVATE Qt6::Svg)

# Qt's headers take longer to read than any file here, so each folder is compiled as one.
set_target_properties(pedigree_window PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
foreach(folder canvas dialogs frame panes session widgets)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  target_sources(pedigree_window PRIVATE ${sources})
  set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${folder})
endforeach()

file(GLOB resources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/resources/icons/*.svg ${PROJECT_SOURCE_DIR}/docs/*.md
     ${PROJECT_SOURCE_DIR}/docs/*.svg ${PROJECT_SOURCE_DIR}/docs/images/*.png)
qt_add_resources(pedigree_window resources PREFIX / BASE ${PROJECT_SOURCE_DIR} FILES ${resources})

add_executable(pedigree-gui main.cpp)
target_compile_definitions(pedigree-gui PRIVATE PEDIGREE_VERSION="${PROJECT_VERSION}")
target_link_libraries(pedigree-gui PRIVATE pedigree_window)
