/* The scheme in plain C, to check a device's first steps against. It shares nothing with the
 * kernels but the formulas' trees. */
#ifndef SUPRA_DEVICE_HOST_SOLVER_H
#define SUPRA_DEVICE_HOST_SOLVER_H

#include "job/model.h"

/* E^{steps−1}; NaN unless the chain is tame, with every step well within the scheme's limits. */
supra_status host_final_energy(const struct model *model, const struct chain *chain, uint32_t steps,
                               double *energy);

#endif
