#include "cli/run.h"

static const struct example examples[] = {
    {"supra threshold", "the threshold curve over the whole gap, into threshold.h5"},
    {"supra threshold --potential sine-gordon --omega 0.9 --resolution 1e-6 -o fine.h5",
     "one threshold to six decimals"},
    {"supra threshold --omega 0.6:0.95:step=0.05 --coupling 2,4,6 -o coupling.h5",
     "one curve for each coupling"},
    {0},
};

const struct command threshold_command = {
    .name = "threshold",
    .summary = "search for the threshold amplitude at each frequency",
    .details = "Scans --amplitude upward at each frequency, stops at the first sharp rise in "
               "energy, and narrows it down to --resolution. This takes far fewer chains than a "
               "map. The file keeps each bracket and every chain that was evaluated.\n"
               "A search that is stopped keeps its finished chains: the same command carries on.",
    .job_kind = &(const supra_kind){SUPRA_THRESHOLD},
    .examples = examples,
    .run = run_job_command,
};
