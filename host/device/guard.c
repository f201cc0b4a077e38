/* The check before every run: a few hard-driven steps of the job's own model, on the very kernel
 * that will run it, against the host. */
#include "device/engine_state.h"
#include "device/host_solver.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_STEPS = 24, FEWEST_STEPS = 3, NODE_STEPS = 100000, AMPLITUDES = 4, COPIES = 3 };

struct probe {
    struct chain chain;
    uint32_t steps;
    double energy;
};

/* Lowers the amplitude until the chain is tame. Leaves the energy NaN if it never is. */
static supra_status choose_probe(const struct engine_request *request, struct probe *probe)
{
    const struct model *model = request->model;
    probe->chain = request->sample;
    probe->chain.ramp = 0;
    if (!model->drive_formula)
        probe->chain.omega = 0.1 / model->dt;
    const size_t affordable = at_most(NODE_STEPS / model->nodes, model->steps);
    probe->steps = (uint32_t)at_most(at_least(affordable, FEWEST_STEPS), MOST_STEPS);
    probe->energy = NAN;
    for (int i = 0; i < AMPLITUDES && !isfinite(probe->energy); i++) {
        probe->chain.amplitude = pow(0.1, i);
        TRY(host_final_energy(model, &probe->chain, probe->steps, &probe->energy));
    }
    return SUPRA_OK;
}

static bool agrees(const struct program *program, const struct outcome *outcome, double energy)
{
    /* The run itself will report these, chain by chain. */
    if (outcome->status == SUPRA_CHAIN_NOT_CONVERGED ||
        outcome->status == SUPRA_CHAIN_STEP_TOO_LARGE)
        return true;
    const double relative =
        fmax(program->plan.single ? 2e-3 : 1e-5, 100 * program->request.model->tolerance);
    const double allowed = relative * fabs(energy) + 1e-12;
    return fabs(outcome->final_energy - energy) <= allowed &&
           fabs(outcome->injected_energy - outcome->dissipated_energy - energy) <=
               allowed + relative * outcome->dissipated_energy;
}

static supra_status run_probe(struct engine *engine, const struct probe *probe,
                              struct chain *chains, struct outcome *outcomes, size_t count)
{
    for (size_t i = 0; i < count; i++)
        chains[i] = probe->chain;
    errand_start(engine->errands, chains, count, probe->steps, outcomes);
    TRY(errand_finish(engine->errands));
    for (size_t i = 0; i < count; i++)
        if (!agrees(&engine->program, &outcomes[i], probe->energy))
            return FAIL(SUPRA_ERROR_DEVICE,
                        "%s gave a wrong answer on a test chain (energy %.9g, not %.9g), so "
                        "nothing was run; update its driver or choose another --device, and "
                        "report the output of \"supra devices --check\"",
                        engine->program.device->name, outcomes[i].final_energy, probe->energy);
    return SUPRA_OK;
}

supra_status engine_guard(struct engine *engine)
{
    struct probe probe;
    TRY(choose_probe(&engine->program.request, &probe));
    /* Then only the energy audit and the step count watch over the device. */
    if (!isfinite(probe.energy))
        return SUPRA_OK;
    const size_t count = at_least(engine->program.plan.granule, COPIES);
    struct chain *chains = calloc(count, sizeof *chains);
    struct outcome *outcomes = calloc(count, sizeof *outcomes);
    const supra_status status =
        chains && outcomes ? run_probe(engine, &probe, chains, outcomes, count) : FAIL_MEMORY();
    free(chains);
    free(outcomes);
    return status;
}
