/* Looking into result files. */
#ifndef SUPRA_TESTS_RESULTS_H
#define SUPRA_TESTS_RESULTS_H

#include "support/testing.h"

#include <stdbool.h>

bool exists(const char *path);

/* A whole dataset, for the caller to free. */
double *read_dataset(const char *path, const char *dataset, size_t *count);
double read_attribute(const char *path, const char *name);

/* Bit for bit in every dataset but device_index. */
void assert_same_results(const char *path, const char *other_path);

#endif
