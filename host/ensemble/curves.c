/* A search's chains. Each curve moves on as soon as its own chains are in, so no round waits for
 * another curve. Curves are opened only as the queue needs them, and dropped once answered. */
#include "analysis/threshold.h"
#include "ensemble/work.h"

#include <stdlib.h>

struct open_curve {
    size_t awaited; /* chains queued or out */
    double later;   /* a guess at those that will follow them */
    size_t count, capacity;
    struct sample samples[]; /* by rising amplitude */
};

struct search {
    const struct job_spec *spec;
    struct open_curve **curves; /* NULL if not begun, or answered */
    bool *answered;
    uint64_t next;
    uint64_t unbegun;
    double fresh_guess; /* chains for a curve not begun */
    double later;       /* the sum over the open curves */
};

/* Opens the curve if need be, with room for one more sample. */
static supra_status open_curve(struct search *search, uint64_t number)
{
    struct open_curve *curve = search->curves[number];
    if (curve && curve->count < curve->capacity)
        return SUPRA_OK;
    const bool is_new = !curve;
    const size_t capacity = is_new ? SEARCH_MOST_WANTED : 2 * curve->capacity;
    struct open_curve *grown = realloc(curve, sizeof *curve + capacity * sizeof(struct sample));
    if (!grown)
        return FAIL_MEMORY();
    if (is_new) {
        *grown = (struct open_curve){0};
        search->unbegun--;
    }
    grown->capacity = capacity;
    search->curves[number] = grown;
    return SUPRA_OK;
}

static supra_status add_sample(struct search *search, const struct record *record)
{
    TRY(open_curve(search, record->index));
    struct open_curve *curve = search->curves[record->index];
    size_t place = curve->count++;
    for (; place > 0 && curve->samples[place - 1].amplitude > record->amplitude; place--)
        curve->samples[place] = curve->samples[place - 1];
    curve->samples[place] = (struct sample){record->amplitude, record->outcome};
    return SUPRA_OK;
}

/* Queues the chains that an open curve wants or, without `work`, only counts them. */
static supra_status advance(struct search *search, uint64_t number, struct work *work)
{
    struct open_curve *curve = search->curves[number];
    struct search_state state;
    search_curve(search->spec, number, curve->samples, curve->count, &state);
    search->later -= curve->later;
    if (state.wanted_count == 0) {
        free(curve);
        search->curves[number] = NULL;
        search->answered[number] = true;
        return SUPRA_OK;
    }
    curve->awaited = state.wanted_count;
    curve->later = state.chains_left - (work ? (double)state.wanted_count : 0);
    search->later += curve->later;
    for (size_t i = 0; work && i < state.wanted_count; i++)
        TRY(work_push(work, &(struct record){number, state.wanted[i], OUTCOME_PENDING, 0}));
    return SUPRA_OK;
}

static supra_status supply(void *state, struct work *work, bool *more)
{
    struct search *search = state;
    const uint64_t number = next_owned(search->spec, search->next);
    *more = number < search->spec->curve_count;
    search->next = number + 1;
    if (!*more || search->answered[number])
        return SUPRA_OK;
    TRY(open_curve(search, number));
    return advance(search, number, work);
}

static supra_status learn(void *state, struct work *work, const struct record *record)
{
    struct search *search = state;
    if (search->answered[record->index])
        return SUPRA_OK;
    TRY(add_sample(search, record));
    struct open_curve *curve = search->curves[record->index];
    if (curve->awaited > 1) {
        curve->awaited--;
        return SUPRA_OK;
    }
    return advance(search, record->index, work);
}

static supra_status recall(void *state, const struct record *record)
{
    return learn(state, NULL, record);
}

static double unsupplied(const void *state)
{
    const struct search *search = state;
    return (double)search->unbegun * search->fresh_guess + search->later;
}

static void destroy(void *state)
{
    struct search *search = state;
    for (uint64_t number = 0; search->curves && number < search->spec->curve_count; number++)
        free(search->curves[number]);
    free(search->curves);
    free(search->answered);
    free(search);
}

supra_status search_supplier(const struct job_spec *spec, struct supplier *supplier)
{
    struct search_state fresh;
    search_curve(spec, 0, NULL, 0, &fresh);
    struct search *search = malloc(sizeof *search);
    if (!search)
        return FAIL_MEMORY();
    *search = (struct search){.spec = spec,
                              .curves = calloc(spec->curve_count, sizeof(struct open_curve *)),
                              .answered = calloc(spec->curve_count, sizeof(bool)),
                              .unbegun = shard_share(spec),
                              .fresh_guess = fresh.chains_left};
    if (!search->curves || !search->answered) {
        destroy(search);
        return FAIL_MEMORY();
    }
    *supplier = (struct supplier){supply, recall, learn, unsupplied, destroy, search};
    return SUPRA_OK;
}
