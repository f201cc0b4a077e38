/* The threshold rule's parts, which a map and a search share. */
#ifndef SUPRA_ANALYSIS_RULE_H
#define SUPRA_ANALYSIS_RULE_H

#include "analysis/threshold.h"

/* The chains of one curve at rising amplitudes above 0. `at` gives NULL for one not computed. */
struct curve {
    uint64_t number;
    size_t count;
    const struct sample *(*at)(const void *context, size_t position);
    const void *context;
};

/* Reads no further up the curve than the answer needs. */
struct threshold rule_apply(const struct job_spec *spec, const struct jump_rule *rule,
                            const struct curve *curve);

/* g = ln(|E|/A²), or NaN for a chain that has none. */
double rule_gain(const struct jump_rule *rule, const struct sample *sample);

/* Whether this good chain takes in more energy than an evanescent wave can account for. */
bool is_transmitting(const struct job_spec *spec, uint64_t curve, const struct sample *sample);

/* Any chain of a curve: all but its amplitude is the curve's. */
static inline struct chain chain_of_curve(const struct job_spec *spec, uint64_t curve)
{
    struct chain chain;
    job_chain(spec, curve * spec->dimensions[spec->dimension_count - 1].count, &chain);
    return chain;
}

#endif
