supra_test(command)
target_link_libraries(test_bench_command PRIVATE cli_checks)

supra_test(parts)
target_link_libraries(test_bench_parts PRIVATE supra_commands)
