add_library(oracle STATIC oracle.c oracle_terms.c reference.c)
target_link_libraries(oracle PUBLIC test_support)

supra_test(oracle)
target_link_libraries(test_physics_oracle PRIVATE oracle)
set_tests_properties(physics.oracle PROPERTIES LABELS slow)

add_executable(battery battery.c rig.c agreement.c laws.c isolation.c)
target_link_libraries(battery PRIVATE oracle)

# battery_test(NAME KERNEL PRECISION DEVICE [VARIABLE=value …])
function(battery_test name kernel precision device)
    add_test(NAME battery.${name} COMMAND battery ${kernel} ${precision} "${device}")
    set_tests_properties(battery.${name} PROPERTIES
        LABELS "battery;slow" TIMEOUT 1200 ENVIRONMENT "${ARGN}")
endfunction()

set(pocl "Portable Computing Language")
foreach(kernel IN ITEMS group lanes)
    battery_test(${kernel}_double ${kernel} double "${pocl}")
    battery_test(${kernel}_single ${kernel} single "${pocl}")
    battery_test(${kernel}_rusticl ${kernel} single rusticl RUSTICL_ENABLE=llvmpipe LP_CL=1)
endforeach()
battery_test(group_of_64 group double "${pocl}" POCL_MAX_WORK_GROUP_SIZE=64)
battery_test(group_of_1 group double "${pocl}" POCL_MAX_WORK_GROUP_SIZE=1)

# It finds most of its kernels in the driver's cache by then.
set_tests_properties(battery.group_of_64 PROPERTIES DEPENDS battery.group_double)
