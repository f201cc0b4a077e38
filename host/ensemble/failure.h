/* A status with its message, kept from the thread or the moment at which it arose. */
#ifndef SUPRA_ENSEMBLE_FAILURE_H
#define SUPRA_ENSEMBLE_FAILURE_H

#include "base/text.h"

struct failure {
    supra_status status;
    char message[ERROR_BYTES];
};

/* Keeps the first status that is not SUPRA_OK, with this thread's last error. */
static inline void failure_keep(struct failure *failure, supra_status status)
{
    if (status == SUPRA_OK || failure->status != SUPRA_OK)
        return;
    failure->status = status;
    format_c(failure->message, sizeof failure->message, "%s", supra_last_error());
}

/* Makes what was kept this thread's last error. */
static inline supra_status failure_raise(const struct failure *failure)
{
    return failure->status == SUPRA_OK ? SUPRA_OK : FAIL(failure->status, "%s", failure->message);
}

#endif
