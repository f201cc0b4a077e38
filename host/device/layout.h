/* The kernels' own structs, as the host fills and reads them. */
#ifndef SUPRA_DEVICE_LAYOUT_H
#define SUPRA_DEVICE_LAYOUT_H

typedef double real;
#include "../../kernels/layout.cl"

#define VALUES_IN(type) (sizeof(type) / sizeof(real))

#endif
