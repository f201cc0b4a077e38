/* cmocka, and what most tests need beside it. */
#ifndef SUPRA_TESTS_TESTING_H
#define SUPRA_TESTS_TESTING_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <supra/supra.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* cmocka leaves by longjmp; the abort tells analysers so. */
#define require(condition, ...)    \
    do {                           \
        if (!(condition)) {        \
            fail_msg(__VA_ARGS__); \
            abort();               \
        }                          \
    } while (0)

#define assert_ok(call) require((call) == SUPRA_OK, "%s: %s", #call, supra_last_error())

#define assert_contains(text, part) \
    require(strstr(text, part), "\"%s\" is not in \"%s\"", part, text)

/* NaN is close to nothing. */
#define assert_close(actual, expected, relative)                                              \
    require(fabs((actual) - (expected)) <= (relative)*fabs(expected),                         \
            "%s = %.17g, not %.17g within %g", #actual, (double)(actual), (double)(expected), \
            (double)(relative))

/* Seeded random numbers: the same on every machine. */
uint64_t random_next(uint64_t *seed);
double random_between(uint64_t *seed, double low, double high);

/* A job from a NULL-terminated list of names and values. */
supra_job *job_with(supra_kind kind, const char *const *settings);
#define JOB(kind, ...) job_with(kind, (const char *const[]){__VA_ARGS__, NULL})

/* Has PoCL offer its CPU twice, and returns the index of the first. Call before OpenCL starts. */
size_t offer_two_pocl_devices(void);

/* cmocka set-up and tear-down that run a test in a new, empty working folder. */
int enter_scratch_folder(void **state);
int leave_scratch_folder(void **state);
#define scratch_test(test) \
    cmocka_unit_test_setup_teardown(test, enter_scratch_folder, leave_scratch_folder)

void write_file(const char *path, const void *bytes, size_t size);

/* The whole file with a NUL after it, for the caller to free. `size` may be NULL. */
char *read_file(const char *path, size_t *size);

#endif
