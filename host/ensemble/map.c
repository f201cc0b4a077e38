/* A map's chains, in order, but for those of other shards and of earlier runs. */
#include "ensemble/work.h"

#include <limits.h>
#include <stdlib.h>

struct map {
    const struct job_spec *spec;
    uint64_t next, unsupplied;
    unsigned char *recalled; /* a bit for each chain; NULL until a run is resumed */
};

static bool was_recalled(const struct map *map, uint64_t index)
{
    return map->recalled && (map->recalled[index / CHAR_BIT] >> index % CHAR_BIT) & 1;
}

static supra_status supply(void *state, struct work *work, bool *more)
{
    struct map *map = state;
    const uint64_t index = next_owned(map->spec, map->next);
    *more = index < map->spec->chain_count;
    map->next = index + 1;
    if (!*more || was_recalled(map, index))
        return SUPRA_OK;
    map->unsupplied--;
    return work_push(work, &(struct record){.index = index, .outcome = OUTCOME_PENDING});
}

static supra_status recall(void *state, const struct record *record)
{
    struct map *map = state;
    if (!map->recalled)
        map->recalled = calloc(map->spec->chain_count / CHAR_BIT + 1, 1);
    if (!map->recalled)
        return FAIL_MEMORY();
    map->recalled[record->index / CHAR_BIT] |= (unsigned char)(1U << record->index % CHAR_BIT);
    map->unsupplied--;
    return SUPRA_OK;
}

static double unsupplied(const void *state)
{
    return (double)((const struct map *)state)->unsupplied;
}

static void destroy(void *state)
{
    free(((struct map *)state)->recalled);
    free(state);
}

supra_status map_supplier(const struct job_spec *spec, struct supplier *supplier)
{
    struct map *map = malloc(sizeof *map);
    if (!map)
        return FAIL_MEMORY();
    *map = (struct map){.spec = spec, .unsupplied = shard_share(spec)};
    *supplier = (struct supplier){supply, recall, NULL, unsupplied, destroy, map};
    return SUPRA_OK;
}
