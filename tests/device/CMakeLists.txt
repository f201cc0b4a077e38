foreach(name IN ITEMS plan choice)
    supra_test(${name})
    target_include_directories(test_device_${name} PRIVATE "${PROJECT_SOURCE_DIR}/bench")
endforeach()
