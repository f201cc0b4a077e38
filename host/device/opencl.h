/* The OpenCL header, and its error codes in words. */
#ifndef SUPRA_DEVICE_OPENCL_H
#define SUPRA_DEVICE_OPENCL_H

#ifdef __APPLE__
#define CL_SILENCE_DEPRECATION
#include <OpenCL/opencl.h>
#else
#include <CL/cl.h>
#endif

#include "base/error.h"

#include <stdbool.h>

bool opencl_out_of_memory(cl_int code);

/* SUPRA_OK for CL_SUCCESS. Otherwise records that `device` failed while `doing` something. */
supra_status opencl_status(cl_int code, const char *device, const char *doing);

#endif
