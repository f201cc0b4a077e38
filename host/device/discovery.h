/* The machine's OpenCL devices, listed once for the life of the process. */
#ifndef SUPRA_DEVICE_DISCOVERY_H
#define SUPRA_DEVICE_DISCOVERY_H

#include "device/description.h"
#include "device/device.h"
#include "device/opencl.h"

struct device_list {
    struct device_description descriptions[MAX_DEVICES];
    cl_platform_id platforms[MAX_DEVICES];
    cl_device_id ids[MAX_DEVICES];
    size_t count;
};

/* Fails if the list is empty. */
supra_status discover_devices(const struct device_list **list);

/* Fails too if the list has no such index. */
supra_status discover_device(size_t index, const struct device_list **list);

#endif
