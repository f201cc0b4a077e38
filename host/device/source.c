#include "device/source.h"

#include "device/features.h"
#include "device/formula_source.h"

#include <stdlib.h>

extern const char kernel_real[], kernel_trig[], kernel_layout[], kernel_potential[], kernel_site[],
    kernel_drive[], kernel_scheme[], kernel_convergence[], kernel_pivot[], kernel_energy[],
    kernel_trace[], kernel_lanes_span[], kernel_lanes_sweep[], kernel_lanes[], kernel_group_strip[],
    kernel_group_solve[], kernel_group[];

static void define(struct text *text, const char *name, size_t value)
{
    text_add(text, "#define %s %zu\n", name, value);
}

static void define_switches(struct text *text, const struct model *model, const struct plan *plan,
                            const struct features *features)
{
    define(text, "SINGLE", plan->single);
    define(text, "WIDTH", plan->width);
    define(text, "ROUND_BY_SHIFT", plan->round_by_shift);
    text_add(text, "#define POTENTIAL %s\n",
             features->generated_potential               ? "FORMULA"
             : model->potential == POTENTIAL_SINE_GORDON ? "SINE_GORDON"
                                                         : "DOUBLE_SINE_GORDON");
    define(text, "TILTED", features->tilted);
    define(text, "LOPSIDED", features->lopsided);
    define(text, "DAMPED", features->damped);
    define(text, "ABSORBER", features->absorber);
    define(text, "VISCOUS", features->viscous);
    define(text, "DIVIDES", features->divides);
    define(text, "FORCE_DRIVE", model->force_drive);
    define(text, "FIXED_END", model->fixed_end);
    define(text, "DRIVE_FORMULA", model->drive_formula != NULL);
    if (plan->kernel == KERNEL_LANES) {
        define(text, "RAGGED", features->ragged);
        return;
    }
    define(text, "NODES", model->nodes);
    define(text, "ITEMS", plan->items);
    define(text, "STRIP", plan->strip);
    define(text, "IN_REGISTERS", plan->in_registers);
    define(text, "REDUCTION_LEVELS", features->reduction_levels);
}

supra_status kernel_source(const struct model *model, const struct plan *plan, bool trace,
                           char **source)
{
    const struct features features = features_of(model, plan);
    struct text text = {0};
    define(&text, "TRACE", trace);
    define_switches(&text, model, plan, &features);
    text_add(&text, "%s%s%s%s", kernel_real, kernel_trig, kernel_layout, kernel_potential);

    supra_status status = SUPRA_OK;
    if (features.generated_potential)
        status = formula_potential_source(model->potential_formula, &text);
    if (status == SUPRA_OK && model->drive_formula)
        status = formula_drive_source(model->drive_formula, &text);
    if (status != SUPRA_OK) {
        free(text.bytes);
        return status;
    }

    text_add(&text, "%s%s%s%s%s%s%s", kernel_site, kernel_drive, kernel_scheme, kernel_convergence,
             kernel_pivot, kernel_energy, kernel_trace);
    if (plan->kernel == KERNEL_LANES)
        text_add(&text, "%s%s%s", kernel_lanes_span, kernel_lanes_sweep, kernel_lanes);
    else
        text_add(&text, "%s%s%s", kernel_group_strip, kernel_group_solve, kernel_group);
    return text_finish(&text, source);
}
