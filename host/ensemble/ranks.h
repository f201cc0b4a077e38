/* Rank 0's side of a cluster. Every function accepts the NULL that stands for a lone process. */
#ifndef SUPRA_ENSEMBLE_RANKS_H
#define SUPRA_ENSEMBLE_RANKS_H

#include "ensemble/message.h"
#include "ensemble/pool.h"

struct ranks;

supra_status ranks_create(const struct cluster *cluster, struct ranks **created);

/* The number of other ranks. Each has one device. */
size_t ranks_count(const struct ranks *ranks);

/* Waits for every rank, and fails unless all have this job. */
supra_status ranks_check_jobs(struct ranks *ranks, const supra_job *job,
                              const struct job_spec *spec);

/* Has every rank build its kernel; and waits for that, and admits their devices to the pool, under
 * numbers from `first_device` on. */
supra_status ranks_build(struct ranks *ranks, enum precision precision);
supra_status ranks_join(struct ranks *ranks, struct pool *pool, size_t first_device);

/* The latest report from one of the other ranks, which are counted from 0. */
const struct header *ranks_report(const struct ranks *ranks, size_t other);

/* Takes in the reports that have come, and answers those that it can. Does not wait. */
supra_status ranks_serve(struct ranks *ranks, double done, double total);

/* Takes in one more report from each rank that is computing, and lets go of the pool. */
supra_status ranks_leave(struct ranks *ranks);

/* Tells every rank how the run ended, and frees `ranks`. Keeps this thread's last error. */
void ranks_dismiss(struct ranks *ranks, supra_status status);

#endif
