/* Which parts of the kernels a model needs. A part that is left out costs nothing, and one that is
 * built in but zero for a chain changes none of that chain's bits. */
#ifndef SUPRA_DEVICE_FEATURES_H
#define SUPRA_DEVICE_FEATURES_H

#include "device/plan.h"

struct features {
    bool generated_potential; /* from a formula's tree */
    bool tilted;              /* mass, bias or a rest state off 0 */
    bool lopsided;            /* no symmetry about the rest state */
    bool damped, absorber, viscous;
    bool ragged;  /* the wave front differs between chains */
    bool divides; /* some chain's pivots need true division */
    unsigned reduction_levels;
};

struct features features_of(const struct model *model, const struct plan *plan);

/* Whether the potential is one of the two that kernels/potential.cl holds. */
bool is_periodic(const struct model *model);

/* c²(1 + κ), by which the scheme is divided. */
double scheme_scale(const struct model *model, const struct chain *chain);

/* The fixed point of Thomas's recurrence w = 1/(2 + excess − w). */
double settled_weight(double excess);

/* These two rise with c and β and depend on no other swept parameter, so that a job's highest
 * values need the most of each. */
bool chain_divides(const struct model *model, const struct chain *chain);
unsigned chain_reduction_levels(const struct model *model, const struct plan *plan,
                                const struct chain *chain);

#endif
