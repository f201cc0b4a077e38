#ifndef SUPRA_TESTS_JOB_HELPERS_H
#define SUPRA_TESTS_JOB_HELPERS_H

#include "base/text.h"
#include "job/job.h"
#include "support/testing.h"

/* A refusal is one line that holds `part`, and a remedy after a semicolon. */
void assert_refused(supra_status status, const char *part);

/* The spec of a job that must pass its check. */
const struct job_spec *spec_of(supra_job *job);

/* That `text` as an axis is exactly these numbers. */
void assert_axis(const char *text, const double *expected, size_t count);
#define ASSERT_AXIS(text, ...)                       \
    assert_axis(text, (const double[]){__VA_ARGS__}, \
                sizeof((double[]){__VA_ARGS__}) / sizeof(double))
void assert_axis_refused(const char *text, const char *part);

/* All that job_warn says, a line each. The text lasts until the next call. */
const char *messages_of(supra_job *job);

/* "key=value\n" for each entry. */
struct listing {
    char text[4096];
};
struct listing identity_of(supra_job *job);

size_t random_below(uint64_t *seed, size_t limit);
#define PICK(seed, array) ((array)[random_below(seed, COUNT(array))])

void write_text(const char *path, const char *text);

/* Writes `text`, which is UTF-8 with '\n', in a random encoding and with random line ends. */
void write_as_saved(const char *path, const char *text, uint64_t *seed);

#endif
