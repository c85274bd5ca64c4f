# The command line, the drawing code and the window.
add_subdirectory(cli)
find_package(Qt6 6.4 REQUIRED COMPONENTS Gui Widgets Svg)
add_subdirectory(drawing)
add_subdirectory(draw)
add_subdirectory(window)
