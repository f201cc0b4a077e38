/* Running a job as the user sees it: messages, progress and stopping on a signal. */
#ifndef SUPRA_CLI_RUN_H
#define SUPRA_CLI_RUN_H

#include "cli/arguments.h"

/* Returns EXIT_DONE with a result, or prints why there is none and returns the exit code. `label`
 * leads the progress line; the job's "quiet" hides that and the notes. */
int run_job(supra_job *job, const char *label, supra_result **result);

bool job_flag(const supra_job *job, const char *name);

/* Prints what a run would do. Returns the exit code. */
int print_plan(supra_job *job);

/* What to do with a new result. */
struct closing {
    const char *path;
    bool summary, picture, quiet;
};
struct closing closing_of(const supra_job *job);

/* Summarises and draws the result, and returns the exit code for its chains. */
int finish_result(supra_result *result, struct closing closing);

/* The whole of map, threshold and trace. */
int run_job_command(const struct arguments *arguments);

/* The job that a map, threshold or trace command line asks for. Returns the exit code. */
int job_from_arguments(const struct arguments *arguments, supra_job **job);

/* Plans or runs it, and reports. Returns the exit code. */
int run_and_report(supra_job *job);

#endif
