/* Header-only, so that the command can share it without reaching into the library. */
#ifndef SUPRA_BASE_CLOCK_H
#define SUPRA_BASE_CLOCK_H

#include <time.h>

/* Seconds from an arbitrary start; never runs backwards. */
static inline double clock_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static inline void clock_sleep(double seconds)
{
    const time_t whole = (time_t)seconds;
    const struct timespec pause = {whole, (long)(1e9 * (seconds - (double)whole))};
    nanosleep(&pause, NULL);
}

#endif
