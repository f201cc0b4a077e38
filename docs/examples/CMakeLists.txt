cmake_minimum_required(VERSION 3.21)
project(examples LANGUAGES C)

find_package(supra 1.0 REQUIRED)

foreach(example IN ITEMS map threshold read)
    add_executable(${example} ${example}.c)
    target_link_libraries(${example} PRIVATE supra::supra)
endforeach()
