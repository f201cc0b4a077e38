option(SUPRA_MPI "Build supra-mpi if MPI is found" ON)

# Everything but the three programs' own folders and main.c.
file(GLOB_RECURSE command_sources CONFIGURE_DEPENDS *.c)
list(FILTER command_sources EXCLUDE REGEX "/cli/(main\\.c|(mpi|manual)/[^/]*)$")
add_library(supra_commands STATIC ${command_sources})
target_include_directories(supra_commands PUBLIC ..)
target_link_libraries(supra_commands PUBLIC supra Threads::Threads m)

function(supra_program target name)
    add_executable(${target} ${ARGN})
    target_link_libraries(${target} PRIVATE supra_commands)
    set_target_properties(${target} PROPERTIES
        OUTPUT_NAME ${name} RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
endfunction()

supra_program(supra_cli supra main.c)
