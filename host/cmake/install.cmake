# Every path written into an installed file is relative, so the prefix may be moved afterwards.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

install(TARGETS supra EXPORT supra-targets COMPONENT main
    INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(DIRECTORY include/supra TYPE INCLUDE COMPONENT main)

function(supra_install_program target component)
    file(RELATIVE_PATH to_library "${CMAKE_INSTALL_FULL_BINDIR}" "${CMAKE_INSTALL_FULL_LIBDIR}")
    set_property(TARGET ${target} APPEND PROPERTY
        INSTALL_RPATH "$<IF:$<PLATFORM_ID:Darwin>,@loader_path,$ORIGIN>/${to_library}")
    install(TARGETS ${target} COMPONENT ${component})
endfunction()

supra_install_program(supra_cli main)
if(TARGET supra_mpi)
    supra_install_program(supra_mpi mpi)
endif()

install(FILES "${PROJECT_BINARY_DIR}/supra.1"
    DESTINATION "${CMAKE_INSTALL_MANDIR}/man1" COMPONENT main)
install(FILES "${PROJECT_BINARY_DIR}/supra.bash" RENAME supra
    DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions" COMPONENT main)
install(FILES README.md TYPE DOC COMPONENT main)
install(DIRECTORY docs TYPE DOC COMPONENT main)

# The library keeps its dependencies to itself, so the exported target is the whole package.
set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/supra")
install(EXPORT supra-targets NAMESPACE supra:: FILE supraConfig.cmake
    DESTINATION "${package_folder}" COMPONENT main)
write_basic_package_version_file(supraConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES "${PROJECT_BINARY_DIR}/supraConfigVersion.cmake"
    DESTINATION "${package_folder}" COMPONENT main)

file(RELATIVE_PATH to_headers
    "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
configure_file(host/cmake/supra.pc.in supra.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/supra.pc"
    DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig" COMPONENT main)
