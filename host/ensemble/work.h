/* What is left to compute: a queue of chains, topped up from the job as it empties, so that it
 * stays the size of a few blocks. One thread at a time may use it. */
#ifndef SUPRA_ENSEMBLE_WORK_H
#define SUPRA_ENSEMBLE_WORK_H

#include "store/store.h"

/* A chain to compute travels as the record that it will become, with this outcome. */
#define OUTCOME_PENDING ((struct outcome){.status = SUPRA_CHAIN_PENDING})

struct work;

/* A map's or a search's way of coming up with chains, which it gives to work_push. */
struct supplier {
    /* Adds some chains, or clears `*more` when it has none but those that results will call for. */
    supra_status (*supply)(void *state, struct work *work, bool *more);
    /* Takes in a chain of an earlier run. Comes before any call of `supply`. */
    supra_status (*recall)(void *state, const struct record *record);
    /* Takes in a chain of this run, and adds those that it calls for. May be NULL. */
    supra_status (*learn)(void *state, struct work *work, const struct record *record);
    /* How many chains are still to be added. */
    double (*unsupplied)(const void *state);
    void (*destroy)(void *state);
    void *state;
};
supra_status map_supplier(const struct job_spec *spec, struct supplier *supplier);
supra_status search_supplier(const struct job_spec *spec, struct supplier *supplier);

/* The work of this job's shard or, if `spec` is NULL, only what is pushed. */
supra_status work_create(const struct job_spec *spec, struct work **work);
void work_destroy(struct work *work);

/* A record_visitor, for what earlier runs left. */
supra_status work_recall(void *context, const struct record *records, size_t count);

supra_status work_push(struct work *work, const struct record *task);

/* Tops the queue up to more than `wanted` chains, or learns that the supplier has run out. */
supra_status work_prepare(struct work *work, size_t wanted);

/* Hands out the first `count` chains of the queue, which must hold them: to be settled later, or
 * for good. */
void work_take(struct work *work, size_t count, struct record *tasks);
void work_withdraw(struct work *work, size_t count, struct record *tasks);

/* Takes back a chain that was handed out: computed, or still pending and to be handed out anew. */
supra_status work_settle(struct work *work, const struct record *record);

struct work_tally {
    uint64_t done, out, queued;
    double left; /* not done yet, those out included; for a search, a guess */
    bool finished;
};
struct work_tally work_tally(const struct work *work);

/* The chain that a record stands for. */
void record_chain(const struct job_spec *spec, const struct record *record, struct chain *chain);

/* The first of the job's chains (or a search's curves) from `index` on that its shard owns, which
 * may be past their end. */
uint64_t next_owned(const struct job_spec *spec, uint64_t index);

#endif
