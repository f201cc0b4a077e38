/* The search: scan the amplitude axis upward in batches until the rule answers, then halve the
 * bracket. Its state is worked out from the evaluated chains alone, so a resumed search, and a
 * reader of its file, come to the same place. */
#include "analysis/rule.h"

#include <math.h>
#include <stdlib.h>

/* Wider batches waste more chains above the threshold, narrower ones take more rounds. */
enum { NARROWEST_BATCH = 8, MOST_ROUNDS = 20, FEW_CURVES = 8 };

struct scan {
    const double *amplitudes; /* those above 0 */
    size_t count;
    size_t complete; /* amplitudes in the leading batches that are wholly evaluated */
    const struct sample *samples;
    size_t sample_count;
};

static int compare_amplitude(const void *amplitude, const void *sample)
{
    const double a = *(const double *)amplitude, b = ((const struct sample *)sample)->amplitude;
    return (a > b) - (a < b);
}

static const struct sample *evaluated(const struct scan *scan, double amplitude)
{
    if (scan->sample_count == 0)
        return NULL;
    return bsearch(&amplitude, scan->samples, scan->sample_count, sizeof *scan->samples,
                   compare_amplitude);
}

static const struct sample *sample_of_scan(const void *context, size_t position)
{
    const struct scan *scan = context;
    return position < scan->complete ? evaluated(scan, scan->amplitudes[position]) : NULL;
}

static size_t batch_size(const struct job_spec *spec, const struct scan *scan)
{
    /* With few curves, no other's chains fill the device. */
    size_t size = spec->curve_count < FEW_CURVES ? 2 * NARROWEST_BATCH : NARROWEST_BATCH;
    while (size < SEARCH_MOST_WANTED && size * MOST_ROUNDS < scan->count)
        size *= 2;
    return size;
}

/* Finds the first batch that lacks chains, and wants those. */
static void want_next_batch(struct scan *scan, size_t batch, struct search_state *state)
{
    while (scan->complete < scan->count) {
        const size_t end =
            scan->count - scan->complete > batch ? scan->complete + batch : scan->count;
        for (size_t position = scan->complete; position < end; position++)
            if (!evaluated(scan, scan->amplitudes[position]))
                state->wanted[state->wanted_count++] = scan->amplitudes[position];
        if (state->wanted_count > 0)
            return;
        scan->complete = end;
    }
}

static double halvings(double width, double resolution)
{
    return width > resolution ? ceil(log2(width / resolution)) : 0;
}

/* Keeps the half in which g rises more. A failed chain leaves the bracket as wide as it is. */
static void refine(const struct job_spec *spec, const struct scan *scan, struct search_state *state)
{
    struct threshold *bracket = &state->threshold;
    double low = rule_gain(&spec->rule, evaluated(scan, bracket->below));
    double high = rule_gain(&spec->rule, evaluated(scan, bracket->above));
    while (bracket->above - bracket->below > spec->resolution) {
        const double middle = (bracket->below + bracket->above) / 2;
        if (middle <= bracket->below || middle >= bracket->above)
            return;
        const struct sample *sample = evaluated(scan, middle);
        if (!sample) {
            state->wanted[state->wanted_count++] = middle;
            state->chains_left = halvings(bracket->above - bracket->below, spec->resolution);
            *bracket = (struct threshold){SUPRA_THRESHOLD_PENDING, NAN, NAN, NAN};
            return;
        }
        const double gain = rule_gain(&spec->rule, sample);
        if (isnan(gain))
            return;
        if (gain - low >= high - gain) {
            bracket->above = middle;
            high = gain;
        } else {
            bracket->below = middle;
            low = gain;
        }
    }
}

/* Supposes that the threshold lies halfway up what is left of the scan. */
static double guess_chains_left(const struct job_spec *spec, const struct scan *scan, size_t wanted)
{
    const double span = scan->amplitudes[scan->count - 1] - scan->amplitudes[0];
    return fmax((double)wanted, (double)(scan->count - scan->complete) / 2) +
           halvings(span / (double)scan->count, spec->resolution);
}

void search_curve(const struct job_spec *spec, uint64_t curve, const struct sample *samples,
                  size_t count, struct search_state *state)
{
    const struct dimension *axis = &spec->dimensions[spec->dimension_count - 1];
    struct scan scan = {axis->values, axis->count, 0, samples, count};
    for (; scan.count > 0 && scan.amplitudes[0] <= 0; scan.count--)
        scan.amplitudes++;

    state->wanted_count = 0;
    want_next_batch(&scan, batch_size(spec, &scan), state);
    state->threshold =
        rule_apply(spec, &spec->rule, &(struct curve){curve, scan.count, sample_of_scan, &scan});
    if (state->threshold.status == SUPRA_THRESHOLD_PENDING) {
        state->chains_left = guess_chains_left(spec, &scan, state->wanted_count);
        return;
    }
    state->wanted_count = 0;
    state->chains_left = 0;
    if (state->threshold.status == SUPRA_THRESHOLD_FOUND)
        refine(spec, &scan, state);
}
