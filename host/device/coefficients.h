/* From a chain's parameters to the constants that the kernels read, and from their accounts back to
 * an outcome. */
#ifndef SUPRA_DEVICE_COEFFICIENTS_H
#define SUPRA_DEVICE_COEFFICIENTS_H

#include "device/features.h"
#include "device/layout.h"

/* Start with `known` false. It keeps what chains of one map have in common. */
struct coefficient_maker {
    const struct model *model;
    const struct plan *plan;
    bool known;
    struct chain medium_of;
    Chain medium;
};

supra_status make_coefficients(struct coefficient_maker *maker, const struct chain *chain,
                               Chain *coefficients);

struct outcome outcome_of(const Ledger *ledger, double dt, uint32_t steps);

#endif
