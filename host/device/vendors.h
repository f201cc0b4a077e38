/* What is known of particular devices and drivers beyond what they report. */
#ifndef SUPRA_DEVICE_VENDORS_H
#define SUPRA_DEVICE_VENDORS_H

#include "device/description.h"

/* Whether `part` occurs in `name`, in any ASCII letter case. */
bool name_contains(const char *name, const char *part);

/* Completes a description from its names, its vendor and its "OpenCL major.minor …" version. */
void apply_vendor_knowledge(struct device_description *device, const char *vendor,
                            const char *version);

#endif
