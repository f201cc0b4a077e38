cmake_minimum_required(VERSION 3.21)
project(supra VERSION 1.0.0 LANGUAGES C
    DESCRIPTION "Supratransmission thresholds of driven nonlinear chains, on OpenCL devices")

option(SUPRA_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(SUPRA_WERROR "Treat warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
add_compile_options(-Wall -Wextra -Wpedantic -Wconversion $<$<BOOL:${SUPRA_WERROR}>:-Werror>)
add_compile_definitions(_XOPEN_SOURCE=700 _FILE_OFFSET_BITS=64)

find_package(Threads REQUIRED)
find_package(OpenCL REQUIRED)
find_package(HDF5 REQUIRED COMPONENTS C HL)
find_package(PkgConfig REQUIRED)
pkg_check_modules(INIH REQUIRED IMPORTED_TARGET inih)

file(GLOB kernel_files CONFIGURE_DEPENDS kernels/*.cl)
set(embedded_kernels "${PROJECT_BINARY_DIR}/embedded_kernels.c")
add_custom_command(OUTPUT "${embedded_kernels}"
    COMMAND "${CMAKE_COMMAND}" "-DKERNEL_DIR=${PROJECT_SOURCE_DIR}/kernels"
        "-DOUTPUT=${embedded_kernels}" -P "${PROJECT_SOURCE_DIR}/host/cmake/embed_kernels.cmake"
    DEPENDS ${kernel_files} host/cmake/embed_kernels.cmake VERBATIM)

file(GLOB library_sources CONFIGURE_DEPENDS host/base/*.c host/job/*.c host/device/*.c
    host/analysis/*.c host/store/*.c host/ensemble/*.c)
add_library(supra_objects OBJECT ${library_sources} "${embedded_kernels}")
target_include_directories(supra_objects PUBLIC include host)
target_include_directories(supra_objects SYSTEM PUBLIC ${HDF5_INCLUDE_DIRS})
target_compile_definitions(supra_objects PUBLIC
    SUPRA_VERSION="${PROJECT_VERSION}" CL_TARGET_OPENCL_VERSION=120)
target_link_libraries(supra_objects PUBLIC
    OpenCL::OpenCL ${HDF5_HL_LIBRARIES} ${HDF5_LIBRARIES} PkgConfig::INIH Threads::Threads m)

add_library(supra SHARED)
target_link_libraries(supra PRIVATE supra_objects)
target_include_directories(supra PUBLIC "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>")

if(EXISTS "${PROJECT_SOURCE_DIR}/host/cli/CMakeLists.txt")
    add_subdirectory(host/cli)
endif()

if(SUPRA_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
