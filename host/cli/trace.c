#include "cli/run.h"

static const struct example examples[] = {
    {"supra trace --omega 0.9 --amplitude 1.03,1.04",
     "one chain on each side of the threshold, into trace.h5"},
    {"supra trace --omega 0.9 --amplitude 1.2 --probe 100 --every 4 -o probe.h5",
     "follow node 100, and keep the whole chain at every fourth step"},
    {0},
};

const struct command trace_command = {
    .name = "trace",
    .summary = "follow a few chains through time",
    .details = "Records the displacement u and the energy density H of every node every --every "
               "steps, and at every step the total energy, its injected and dissipated parts, and "
               "u and H at the --probe node. Writes an HDF5 file, and a picture beside it.",
    .job_kind = &(const supra_kind){SUPRA_TRACE},
    .examples = examples,
    .run = run_job_command,
};
