/* The calling thread's latest failure, as supra_last_error() returns it. */
#ifndef SUPRA_BASE_ERROR_H
#define SUPRA_BASE_ERROR_H

#include <supra/supra.h>

#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

enum { ERROR_BYTES = 8192 };

/* An argument may be supra_last_error() itself, to add context to it. */
void error_set(const char *format, ...) PRINTF_LIKE(1);

/* Records "cause; remedy" and yields `status`. A macro, so that analysers see the value. */
#define FAIL(status, ...) (error_set(__VA_ARGS__), (supra_status)(status))
#define FAIL_MEMORY() FAIL(SUPRA_ERROR_MEMORY, "out of memory; close programs or run a smaller job")

/* Returns from the calling function on failure. For functions that hold nothing to release. */
#define TRY(call)                          \
    do {                                   \
        const supra_status tried = (call); \
        if (tried != SUPRA_OK)             \
            return tried;                  \
    } while (0)

#endif
