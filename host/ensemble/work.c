#include "ensemble/work.h"

#include <stdlib.h>
#include <string.h>

enum { FIRST_CAPACITY = 256 };

struct work {
    struct supplier supplier;
    bool more;            /* the supplier has chains to add */
    struct record *queue; /* tasks wait in [head, tail) */
    size_t head, tail, capacity;
    uint64_t done, out;
};

supra_status work_create(const struct job_spec *spec, struct work **work)
{
    struct supplier supplier = {0};
    *work = NULL;
    if (spec)
        TRY((spec->kind == SUPRA_THRESHOLD ? search_supplier : map_supplier)(spec, &supplier));
    *work = calloc(1, sizeof **work);
    if (!*work) {
        if (spec)
            supplier.destroy(supplier.state);
        return FAIL_MEMORY();
    }
    (*work)->supplier = supplier;
    (*work)->more = spec != NULL;
    return SUPRA_OK;
}

void work_destroy(struct work *work)
{
    if (!work)
        return;
    if (work->supplier.destroy)
        work->supplier.destroy(work->supplier.state);
    free(work->queue);
    free(work);
}

supra_status work_recall(void *context, const struct record *records, size_t count)
{
    struct work *work = context;
    for (size_t i = 0; i < count; i++)
        TRY(work->supplier.recall(work->supplier.state, &records[i]));
    work->done += count;
    return SUPRA_OK;
}

/* Slides the queue to the front, and grows it unless that frees half: constant time a chain. */
static supra_status make_room(struct work *work)
{
    const size_t length = work->tail - work->head;
    if (length >= work->capacity / 2) {
        const size_t capacity = work->capacity ? 2 * work->capacity : FIRST_CAPACITY;
        struct record *queue = realloc(work->queue, capacity * sizeof *queue);
        if (!queue)
            return FAIL_MEMORY();
        work->queue = queue;
        work->capacity = capacity;
    }
    memmove(work->queue, work->queue + work->head, length * sizeof *work->queue);
    work->head = 0;
    work->tail = length;
    return SUPRA_OK;
}

supra_status work_push(struct work *work, const struct record *task)
{
    if (work->tail == work->capacity)
        TRY(make_room(work));
    work->queue[work->tail++] = *task;
    return SUPRA_OK;
}

supra_status work_prepare(struct work *work, size_t wanted)
{
    while (work->more && work->tail - work->head <= wanted)
        TRY(work->supplier.supply(work->supplier.state, work, &work->more));
    return SUPRA_OK;
}

void work_withdraw(struct work *work, size_t count, struct record *tasks)
{
    memcpy(tasks, work->queue + work->head, count * sizeof *tasks);
    work->head += count;
}

void work_take(struct work *work, size_t count, struct record *tasks)
{
    work_withdraw(work, count, tasks);
    work->out += count;
}

supra_status work_settle(struct work *work, const struct record *record)
{
    work->out--;
    if (record->outcome.status == SUPRA_CHAIN_PENDING)
        return work_push(work, record);
    work->done++;
    return work->supplier.learn ? work->supplier.learn(work->supplier.state, work, record)
                                : SUPRA_OK;
}

struct work_tally work_tally(const struct work *work)
{
    const struct supplier *supplier = &work->supplier;
    struct work_tally tally = {
        .done = work->done, .out = work->out, .queued = work->tail - work->head};
    tally.finished = !work->more && tally.out + tally.queued == 0;
    tally.left = (double)(tally.out + tally.queued);
    if (supplier->unsupplied && !tally.finished)
        tally.left += supplier->unsupplied(supplier->state);
    return tally;
}

void record_chain(const struct job_spec *spec, const struct record *record, struct chain *chain)
{
    if (spec->kind != SUPRA_THRESHOLD) {
        job_chain(spec, record->index, chain);
        return;
    }
    job_chain(spec, record->index * spec->dimensions[spec->dimension_count - 1].count, chain);
    chain->amplitude = record->amplitude;
}

uint64_t next_owned(const struct job_spec *spec, uint64_t index)
{
    while (index < shard_items(spec) && !shard_owns(spec, index))
        index += shard_run_length(spec) - index % shard_run_length(spec);
    return index;
}
