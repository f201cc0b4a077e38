# Compiler settings. All are scoped to this directory, so none reaches a parent project.
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
if(PROJECT_IS_TOP_LEVEL)
    set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()

add_compile_options(-Wall -Wextra -Wpedantic -Wconversion $<$<BOOL:${SUPRA_WERROR}>:-Werror>)
add_compile_definitions(_XOPEN_SOURCE=700 _FILE_OFFSET_BITS=64)
if(APPLE)
    add_compile_definitions(_DARWIN_C_SOURCE CL_SILENCE_DEPRECATION)
endif()

if(SUPRA_SANITIZE)
    add_compile_options(-fsanitize=${SUPRA_SANITIZE} -fno-sanitize-recover=all
        -fno-omit-frame-pointer)
    add_link_options(-fsanitize=${SUPRA_SANITIZE})
endif()

if(SUPRA_FUZZ)
    if(NOT CMAKE_C_COMPILER_ID MATCHES "Clang")
        message(FATAL_ERROR "SUPRA_FUZZ needs Clang; use: cmake --preset fuzz")
    endif()
    add_compile_options(-fsanitize=fuzzer-no-link)
    add_link_options(-fsanitize=fuzzer-no-link)
endif()
