/* The text that the OpenCL compiler gets. */
#ifndef SUPRA_DEVICE_SOURCE_H
#define SUPRA_DEVICE_SOURCE_H

#include "device/plan.h"

/* No fast-math option: it would hide NaN and undo the compensated sums. No warnings: PoCL
 * would print them. */
#define KERNEL_BUILD_OPTIONS "-cl-std=CL1.2 -cl-denorms-are-zero -w"

/* One text with all its switches defined at its head, for the caller to free. Its kernel is named
 * "integrate". */
supra_status kernel_source(const struct model *model, const struct plan *plan, bool trace,
                           char **source);

#endif
