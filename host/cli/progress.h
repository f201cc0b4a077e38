/* How far a run is: a bar on a terminal, ever sparser lines in a log. */
#ifndef SUPRA_CLI_PROGRESS_H
#define SUPRA_CLI_PROGRESS_H

#include <stdbool.h>

struct progress {
    const char *label;
    bool quiet, started;
    double start_time, start_done; /* of this sitting, so that earlier work adds no speed */
    double next_line;              /* seconds after the start */
};

struct progress progress_start(const char *label, bool quiet);
void progress_update(struct progress *progress, double done, double total);
void progress_end(void);

#endif
