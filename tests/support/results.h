/* Looking into result files. */
#ifndef SUPRA_TESTS_RESULTS_H
#define SUPRA_TESTS_RESULTS_H

#include "support/testing.h"

#include <stdbool.h>

bool exists(const char *path);

/* Runs the job, which must succeed, and destroys it. */
supra_result *result_of(supra_job *job);
double value_at(supra_result *result, const char *dataset, uint64_t position);

/* A whole dataset, for the caller to free. */
double *read_dataset(const char *path, const char *dataset, size_t *count);
double read_attribute(const char *path, const char *name);

/* Bit for bit in every dataset but device_index. */
void assert_same_results(const char *path, const char *other_path);

#endif
