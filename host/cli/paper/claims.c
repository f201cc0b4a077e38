/* The paper's claims, each as a test on the results. A NaN fails every test that it enters. */
#include "cli/output.h"
#include "cli/paper/paper.h"
#include "cli/table.h"

#include <math.h>
#include <stdlib.h>

/* What the paper's words are taken to mean. */
static const double DRASTIC = 10;   /* a factor */
static const double SLIGHT = 0.05;  /* a share of the threshold */
static const double FAR_NODE = 100; /* beyond the reach of the evanescent wave */

static const double ROUNDING = 1e-9;

struct verdicts {
    struct table table;
    size_t count, unmet;
    supra_status status; /* of the first read that failed */
};

/* Frees `computed`. */
static void add_verdict(struct verdicts *verdicts, const char *figure, const char *claim,
                        char *computed, bool met)
{
    TABLE_TEXTS(&verdicts->table, figure, claim, computed, met ? "met" : "NOT MET");
    free(computed);
    verdicts->count++;
    verdicts->unmet += !met;
}

/* For the caller to free. */
struct values {
    double *at;
    size_t count;
};

static struct values read_all(struct verdicts *verdicts, supra_result *result, const char *dataset)
{
    const size_t count = (size_t)supra_result_size(result, dataset);
    const struct values values = {allocate(count, sizeof(double)), count};
    if (verdicts->status == SUPRA_OK)
        verdicts->status = supra_result_read(result, dataset, 0, count, values.at);
    return values;
}

/* Compares the peaks of a trace's two chains, at the probe or over the far nodes. */
static void check_contrast(struct verdicts *verdicts, const char *figure, const char *claim,
                           supra_result *trace, const char *dataset, const char *symbol)
{
    const struct values values = read_all(verdicts, trace, dataset);
    const bool has_nodes = supra_result_rank(trace, dataset) > supra_result_rank(trace, "probe_u");
    const size_t nodes = (size_t)supra_result_size(trace, "node");
    double peaks[2] = {0, 0};
    for (size_t i = 0; i < values.count; i++) {
        double *peak = &peaks[i >= values.count / 2];
        if ((!has_nodes || (double)(i % nodes + 1) >= FAR_NODE) &&
            (isnan(values.at[i]) || fabs(values.at[i]) > *peak))
            *peak = fabs(values.at[i]);
    }
    free(values.at);
    add_verdict(verdicts, figure, claim,
                string_of("peak %s: %.2g, then %.2g", symbol, peaks[0], peaks[1]),
                peaks[1] > DRASTIC * peaks[0]);
}

/* The damping map's curves, slowest first. */
enum { DAMPINGS = 4, FREQUENCIES = 2, AT_0_9 = 1 };
static const char *const frequency_names[FREQUENCIES] = {"0.8", "0.9"};

static void check_bracket(struct verdicts *verdicts, supra_result *map)
{
    const struct values below = read_all(verdicts, map, "threshold_below");
    const struct values above = read_all(verdicts, map, "threshold");
    const double low = below.at[AT_0_9], high = above.at[AT_0_9];
    add_verdict(verdicts, "6", "E_T jumps between A = 1.03 and 1.04",
                string_of("between %.3f and %.3f", low, high),
                low >= 1.03 - ROUNDING && high <= 1.04 + ROUNDING);
    free(below.at);
    free(above.at);
}

/* Near the ends of the paper's range the threshold leaves the map, or stops being a jump. */
static void check_curve(struct verdicts *verdicts, supra_result *map)
{
    const struct values omega = read_all(verdicts, map, "omega");
    const struct values threshold = read_all(verdicts, map, "threshold");
    size_t inner = 0, found = 0, steps = 0, falls = 0, anywhere = 0;
    for (size_t i = 0; i < omega.count; i++)
        anywhere += threshold.at[i] > 0;
    for (size_t i = 1; i < omega.count && omega.at[i] <= 0.95 + ROUNDING; i++) {
        if (omega.at[i] >= 0.25 - ROUNDING) {
            inner++;
            found += threshold.at[i] > 0;
        }
        if (omega.at[i - 1] >= 0.5 - ROUNDING) {
            steps++;
            falls += threshold.at[i] < threshold.at[i - 1];
        }
    }
    add_verdict(verdicts, "7", "each Ω has a threshold (0.25 to 0.95)",
                string_of("%zu of %zu; %zu of all %zu", found, inner, anywhere, omega.count),
                found == inner);
    add_verdict(verdicts, "8", "A_s falls as Ω rises (0.5 to 0.95)",
                string_of("in %zu of %zu steps", falls, steps), falls == steps);
    free(omega.at);
    free(threshold.at);
}

/* Chaos scatters single chains, so the energy is averaged over the amplitudes. */
static void check_damping(struct verdicts *verdicts, supra_result *map, size_t frequency)
{
    const struct values energy = read_all(verdicts, map, "energy_integral");
    const struct values threshold = read_all(verdicts, map, "threshold");
    const size_t amplitudes = energy.count / threshold.count;
    double means[DAMPINGS] = {0}, thresholds[DAMPINGS];
    bool falls = true, rises = true;
    for (size_t i = 0; i < DAMPINGS; i++) {
        const size_t curve = i * FREQUENCIES + frequency;
        for (size_t j = 0; j < amplitudes; j++)
            means[i] += energy.at[curve * amplitudes + j] / (double)amplitudes;
        thresholds[i] = threshold.at[curve];
        falls = falls && (i == 0 || means[i] < means[i - 1]);
        rises = rises && (i == 0 || thresholds[i] >= thresholds[i - 1]);
    }
    const double delay = thresholds[DAMPINGS - 1] / thresholds[0] - 1;
    char *lowers = string_of("damping lowers E_T at Ω = %s", frequency_names[frequency]);
    add_verdict(verdicts, "9", lowers,
                string_of("mean %s to %s", grouped_number(means[0]).text,
                          grouped_number(means[DAMPINGS - 1]).text),
                falls);
    add_verdict(verdicts, "9", "  and slightly delays the threshold",
                string_of("%.3f to %.3f", thresholds[0], thresholds[DAMPINGS - 1]),
                rises && delay > 0 && delay < SLIGHT);
    free(lowers);
    free(energy.at);
    free(threshold.at);
}

/* A chain whose energy does not balance counts as failed. */
static void check_balance(struct verdicts *verdicts, supra_result *const results[STUDY_COUNT])
{
    double failed = 0, defect = 0;
    for (size_t i = 0; i < STUDY_COUNT; i++) {
        const supra_info *attributes = supra_result_attributes(results[i]);
        failed += supra_info_number(attributes, "chains_failed");
        defect = fmax(defect, supra_info_number(attributes, "worst_energy_defect"));
    }
    add_verdict(verdicts, "all", "the scheme keeps the energy balance",
                failed == 0 ? string_of("worst defect %.1e", defect)
                            : string_of("%s failed", counted(failed, "chain").text),
                failed == 0);
}

int check_claims(supra_result *const results[STUDY_COUNT])
{
    struct verdicts verdicts = {.table = {.alignment = "llll"}};
    supra_result *trace = results[DOUBLE_SINE_GORDON_TRACE];
    TABLE_TEXTS(&verdicts.table, "Fig", "Claim", "Computed", "Verdict");
    check_contrast(&verdicts, "2", "sine-Gordon: A = 1.78 passes, 1.77 not",
                   results[SINE_GORDON_TRACE], "probe_H", "H");
    check_contrast(&verdicts, "3", "double: A = 1.04 passes, 1.03 not", trace, "probe_H", "H");
    check_contrast(&verdicts, "4", "only 1.04 sends waves far in", trace, "u", "u");
    check_contrast(&verdicts, "5", "only 1.04 sends energy far in", trace, "H", "H");
    check_bracket(&verdicts, results[DAMPING_MAP]);
    check_curve(&verdicts, results[FREQUENCY_MAP]);
    for (size_t frequency = 0; frequency < FREQUENCIES; frequency++)
        check_damping(&verdicts, results[DAMPING_MAP], frequency);
    check_balance(&verdicts, results);
    print("\n");
    table_print(&verdicts.table);
    if (verdicts.status != SUPRA_OK)
        return run_error("%s", supra_last_error());
    if (verdicts.unmet == 0) {
        print("\nAll %zu claims are met.\n", verdicts.count);
        return EXIT_DONE;
    }
    output_flush();
    return run_error(
        "%zu of %zu claims not met; with the paper's --dt, try 'supra devices --check'",
        verdicts.unmet, verdicts.count);
}
