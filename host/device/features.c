#include "device/features.h"

#include "job/formula.h"

#include <math.h>

bool is_periodic(const struct model *model)
{
    return model->potential == POTENTIAL_SINE_GORDON ||
           model->potential == POTENTIAL_DOUBLE_SINE_GORDON;
}

double scheme_scale(const struct model *model, const struct chain *chain)
{
    return chain->coupling * chain->coupling + chain->internal_damping / model->dt;
}

double settled_weight(double excess)
{
    return 2 / (2 + excess + sqrt(excess * (excess + 4)));
}

static double inertia_of(const struct model *model, const struct chain *chain)
{
    return 2 / (model->dt * model->dt * scheme_scale(model, chain));
}

/* The parabola of kernels/pivot.cl serves while the pivots are large and alike. */
bool chain_divides(const struct model *model, const struct chain *chain)
{
    return settled_weight(inertia_of(model, chain)) > 0.032 || model->dt > 0.1 ||
           model->absorber_nodes > 0 || model->nodes == 2;
}

/* Each level squares the coupling between strips. The kernel counts what is left as an error. */
unsigned chain_reduction_levels(const struct model *model, const struct plan *plan,
                                const struct chain *chain)
{
    if (plan->kernel != KERNEL_GROUP)
        return 0;
    const double inertia = inertia_of(model, chain), weight = settled_weight(inertia);
    const size_t strips = divide_up(model->nodes - 1, plan->strip);
    unsigned levels = 0;
    for (size_t reach = 1; reach < strips; reach *= 2, levels++)
        if (2 * pow(weight, (double)(reach * plan->strip - 1)) < 1e-5 * inertia)
            break;
    return levels;
}

struct features features_of(const struct model *model, const struct plan *plan)
{
    const struct chain *low = &model->lowest, *high = &model->highest;
    const bool generated = !is_periodic(model);
    const bool shifted = low->bias != 0 || high->bias != 0 || model->off_centre;
    const bool front_varies = low->coupling != high->coupling || low->bias != high->bias ||
                              low->internal_damping != high->internal_damping;
    return (struct features){.generated_potential = generated,
                             .tilted = shifted || high->mass != 0,
                             .lopsided = shifted || !formula_is_even(model->potential_formula),
                             .damped = high->damping != 0 || model->absorber_nodes > 0,
                             .absorber = model->absorber_nodes > 0,
                             .viscous = high->internal_damping != 0,
                             .ragged = plan->kernel == KERNEL_LANES && front_varies && !generated,
                             .divides = chain_divides(model, high),
                             .reduction_levels = chain_reduction_levels(model, plan, high)};
}
