# An outside program cannot link to a library that was built with a sanitizer.
if(NOT SUPRA_INSTALL OR SUPRA_SANITIZE OR SUPRA_FUZZ)
    return()
endif()

add_test(NAME package.install COMMAND bash "${CMAKE_CURRENT_SOURCE_DIR}/test_install.sh"
    "${PROJECT_SOURCE_DIR}" "${PROJECT_BINARY_DIR}" "${CMAKE_INSTALL_LIBDIR}" ${PROJECT_VERSION})
set_tests_properties(package.install PROPERTIES TIMEOUT 600)

add_test(NAME package.run COMMAND bash "${CMAKE_CURRENT_SOURCE_DIR}/test_run.sh"
    "${PROJECT_SOURCE_DIR}")
set_tests_properties(package.run PROPERTIES TIMEOUT 600)
