# cmake --install, and the Debian package.
include(CMakePackageConfigHelpers)

set(data ${CMAKE_INSTALL_DATADIR}/pbftsim)
set(package ${CMAKE_INSTALL_LIBDIR}/cmake/pbftsim)

install(TARGETS pbftsim)
if(TARGET pbftsim-mpi)
  install(TARGETS pbftsim-mpi)
endif()
install(DIRECTORY platforms experiments examples DESTINATION ${data} PATTERN redraw EXCLUDE)
install(FILES docs/experiment.schema.json packaging/offered_headers.txt DESTINATION ${data})
install(FILES README.md LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES packaging/pbftsim.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES packaging/completion.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME pbftsim)

set(libraries process model ctmc fit stats sim validation optimizer io codec store remote jobs)
list(TRANSFORM libraries PREPEND pbftsim_)
install(TARGETS ${libraries} EXPORT pbftsimTargets)
install(DIRECTORY process model sim validation optimizer io jobs ${forwarding_headers}/
        DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/pbftsim FILES_MATCHING PATTERN *.hpp PATTERN mpi EXCLUDE)
install(EXPORT pbftsimTargets NAMESPACE pbftsim:: DESTINATION ${package})
write_basic_package_version_file(pbftsimConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES packaging/pbftsimConfig.cmake packaging/dependencies.cmake
        ${PROJECT_BINARY_DIR}/pbftsimConfigVersion.cmake DESTINATION ${package})

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The pbftsim project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "availability, response time and cost of a PBFT cluster")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "Solves and simulates a cluster whose nodes age, crash and are repaired,\nand searches for the cheapest one that meets a service level.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "gnuplot-nox | gnuplot")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "openmpi-bin, bash-completion, pkg-config, libfmt-dev, libpagmo-dev, libpugixml-dev, \
libsimgrid-dev, libsqlite3-dev, libxxhash-dev, libyaml-cpp-dev")
include(CPack)
