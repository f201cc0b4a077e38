/* Taking some chains to their last step on one block, whatever the device allows of it: when memory
 * runs short they go in smaller parts, and when the driver cuts a launch short, in shorter slices.
 */
#ifndef SUPRA_DEVICE_ERRAND_H
#define SUPRA_DEVICE_ERRAND_H

#include "device/block.h"

struct errand {
    struct device_block block;
    size_t most_chains; /* on the device at once */

    const struct chain *chains;
    struct outcome *outcomes;
    size_t count, done;
    uint32_t steps;
    bool in_flight;

    /* If set, called after each launch, whose slice began at `first_step`. */
    supra_status (*on_slice)(void *context, const struct errand *errand, uint32_t first_step);
    void *context;
};

supra_status errand_open(struct errand *errand, const struct program *program);
void errand_close(struct errand *errand);

/* Both arrays are borrowed until the errand is done or dropped. */
void errand_start(struct errand *errand, const struct chain *chains, size_t count, uint32_t steps,
                  struct outcome *outcomes);
void errand_drop(struct errand *errand);

/* Keeps one launch in flight, without waiting. `*moved` is set when a launch has finished. */
supra_status errand_advance(struct errand *errand, bool *moved);

/* Advances until a launch has finished. */
supra_status errand_await_launch(struct errand *errand);

/* Advances to the end. */
supra_status errand_finish(struct errand *errand);

static inline bool errand_is_done(const struct errand *errand)
{
    return errand->done == errand->count;
}

/* In chains. */
double errand_progress(const struct errand *errand);

#endif
