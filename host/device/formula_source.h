/* OpenCL C generated from formulas' trees. Only operators and numbers reach the compiler. */
#ifndef SUPRA_DEVICE_FORMULA_SOURCE_H
#define SUPRA_DEVICE_FORMULA_SOURCE_H

#include "base/text.h"
#include "job/formula.h"

/* Appends the functions that kernels/potential.cl asks of a potential, and what they need of
 * kernels/formula_*.cl. The text follows real.cl, trig.cl, layout.cl and potential.cl. */
supra_status formula_potential_source(const struct formula *potential, struct text *source);

/* Appends `INLINE real drive_formula(uint k, CHAIN chain)`, φ at t = k·dt, likewise. It may follow
 * the potential's text. */
supra_status formula_drive_source(const struct formula *drive, struct text *source);

#endif
