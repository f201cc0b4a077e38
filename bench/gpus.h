/* The limits of some common GPUs, as their makers publish them and their drivers report them. */
#ifndef SUPRA_BENCH_GPUS_H
#define SUPRA_BENCH_GPUS_H

#include "device/vendors.h"

enum gpu { GEFORCE, RADEON, INTEL_INTEGRATED, APPLE_M, GPUS };

static inline struct device_description published_gpu(enum gpu which)
{
    static const struct {
        const char *vendor;
        struct device_description device;
    } gpus[GPUS] = {
        [GEFORCE] = {"NVIDIA Corporation",
                     {"NVIDIA GeForce RTX 3060", "NVIDIA CUDA",
                      .limits = {.doubles = DOUBLE_FAST,
                                 .compute_units = 28,
                                 .clock_mhz = 1777,
                                 .max_group_size = 1024,
                                 .local_memory = 48 << 10,
                                 .global_memory = 12ULL << 30,
                                 .max_allocation = 3ULL << 30}}},
        [RADEON] = {"Advanced Micro Devices, Inc.", /* Radeon VII */
                    {"gfx906", "AMD Accelerated Parallel Processing",
                     .limits = {.doubles = DOUBLE_FAST,
                                .compute_units = 60,
                                .clock_mhz = 1800,
                                .max_group_size = 256,
                                .local_memory = 64 << 10,
                                .global_memory = 16ULL << 30,
                                .max_allocation = 13ULL << 30}}},
        [INTEL_INTEGRATED] = {"Intel(R) Corporation",
                              {"Intel(R) Iris(R) Xe Graphics", "Intel(R) OpenCL Graphics",
                               .limits = {.compute_units = 96,
                                          .clock_mhz = 1300,
                                          .max_group_size = 512,
                                          .local_memory = 64 << 10,
                                          .global_memory = 12ULL << 30,
                                          .max_allocation = 1ULL << 30,
                                          .shares_host_memory = true}}},
        [APPLE_M] = {"Apple",
                     {"Apple M1", "Apple",
                      .limits = {.compute_units = 8,
                                 .clock_mhz = 1000,
                                 .max_group_size = 256,
                                 .local_memory = 32 << 10,
                                 .global_memory = 5ULL << 30,
                                 .max_allocation = 1ULL << 30,
                                 .shares_host_memory = true}}},
    };
    struct device_description device = gpus[which].device;
    device.limits.type = DEVICE_GPU;
    apply_vendor_knowledge(&device, gpus[which].vendor, "OpenCL 1.2");
    return device;
}

#endif
