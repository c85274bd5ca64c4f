# The command line, the drawing code and the window.
add_subdirectory(cli)
