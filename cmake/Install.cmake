# What `cmake --install` copies, and the Debian package that `cpack` makes of it.
include(GNUInstallDirs)
set(extras ${PROJECT_SOURCE_DIR}/resources/install)
set(data ${CMAKE_INSTALL_DATADIR})

# `pedigree` looks for `pedigree-draw` beside itself.
install(TARGETS pedigree pedigree-draw pedigree-gui)
install(DIRECTORY derivations DESTINATION ${data}/pedigree)
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES ${extras}/pedigree.desktop DESTINATION ${data}/applications)
install(FILES ${extras}/pedigree.xml DESTINATION ${data}/mime/packages)
install(FILES resources/icons/pedigree.svg DESTINATION ${data}/icons/hicolor/scalable/apps)

configure_file(${extras}/pedigree.1 pedigree.1 @ONLY)
file(ARCHIVE_CREATE OUTPUT ${CMAKE_BINARY_DIR}/pedigree.1.gz PATHS ${CMAKE_BINARY_DIR}/pedigree.1 FORMAT raw
     COMPRESSION GZip)
foreach(program pedigree pedigree-gui)
  install(FILES ${CMAKE_BINARY_DIR}/pedigree.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 RENAME ${program}.1.gz)
  install(FILES ${extras}/completion.bash DESTINATION ${data}/bash-completion/completions RENAME ${program})
endforeach()

# The programs hold code of these libraries, whose licences ask that their notices go along.
file(READ LICENSE notices)
foreach(package libcli11-dev libfmt-dev libmd-dev libsqlitecpp-dev nlohmann-json3-dev)
  if(EXISTS /usr/share/doc/${package}/copyright)
    file(READ /usr/share/doc/${package}/copyright notice)
    string(APPEND notices "\n\nPedigree contains code of ${package}, under these terms:\n\n${notice}")
  endif()
endforeach()
file(WRITE ${CMAKE_BINARY_DIR}/copyright "${notices}")
install(FILES ${CMAKE_BINARY_DIR}/copyright DESTINATION ${CMAKE_INSTALL_DOCDIR})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME pedigree)
set(CPACK_PACKAGE_CONTACT "The Pedigree authors")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "assistant for deriving and proving security protocols")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "Draw a protocol's run, derive larger protocols from smaller ones, and get a\nproof that you can read or an attack that you can see.")
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# What no program links: Qt's platform plug-ins for X11 and Wayland, and the fonts of the drawings.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "qt6-qpa-plugins, qt6-wayland, fonts-dejavu-core, fonts-urw-base35")
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ
    WORLD_EXECUTE)
include(CPack)
