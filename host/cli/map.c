#include "cli/run.h"

static const struct example examples[] = {
    {"supra map", "the double sine-Gordon chain over the whole gap, into map.h5 and map.png"},
    {"supra map --potential sine-gordon --omega 0.9 --amplitude 1.5:2:step=0.01 -o sg.h5",
     "energy against amplitude at one frequency"},
    {"supra map --omega 0.9 --amplitude 0.8:1.3:n=51 --damping 0,0.01,0.02 -o damped.h5",
     "one curve for each damping"},
    {"supra map --omega 0.2:1:n=801 --amplitude 0.002:4:step=0.002 --dry-run",
     "the time, memory and disk space that a large map would take"},
    {0},
};

const struct command map_command = {
    .name = "map",
    .summary = "compute a dense map over frequency and amplitude, and its thresholds",
    .details = "Drives one chain for every combination of the axes, records the energy that each "
               "takes up, and reads the thresholds off the map. Writes an HDF5 file, and a picture "
               "beside it.\n"
               "A run that is stopped keeps its finished chains: the same command carries on.",
    .job_kind = &(const supra_kind){SUPRA_MAP},
    .examples = examples,
    .run = run_job_command,
};
