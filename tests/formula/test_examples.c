/* Runs the worked examples of docs/formulas.md, and checks what the page says of them. */
#include "support/process.h"
#include "support/results.h"

/* Runs the first shell block under `heading`. */
static void run_example(const char *heading)
{
    static const char fence[] = "```sh\n";
    static const char shell[] =
        "supra() { if [ \"$1\" = show ]; then \"$0\" \"$@\"; else \"$0\" \"$@\" --no-plot; fi; }; "
        "eval \"$1\"";
    char *page = read_file(SOURCE_DIR "/docs/formulas.md", NULL);
    char *section = strstr(page, heading), *start = section ? strstr(section, fence) : NULL;
    char *end = start ? strstr(start, "\n```\n") : NULL;
    require(end, "the page has no commands under \"%s\"", heading);
    *end = '\0';
    struct process run =
        process_run(ARGUMENTS("bash", "-e", "-c", shell, SUPRA_PROGRAM, start + strlen(fence)));
    require(run.exit_code == 0 && !strstr(run.err, "warning"), "%s", run.err);
    process_free(&run);
    free(page);
}

static double *read_exactly(const char *path, const char *dataset, size_t expected)
{
    size_t count = 0;
    double *values = read_dataset(path, dataset, &count);
    require(count == expected, "%s has %zu values, not %zu", dataset, count, expected);
    return values;
}

static void bias_lowers_the_threshold_of_a_josephson_array(void **state)
{
    (void)state;
    static const double biases[] = {0, 0.1, 0.2}, omegas[] = {0.8, 0.9};
    const size_t count = COUNT(biases) * COUNT(omegas);
    run_example("### A Josephson array");
    double *thresholds = read_exactly("josephson.h5", "threshold", count);
    for (size_t i = 0; i < count; i++) {
        const double bias = biases[i / COUNT(omegas)], omega = omegas[i % COUNT(omegas)];
        assert_close(thresholds[i], 2 * (sqrt(1 - bias * bias) - omega * omega), 0.03);
        if (bias > 0)
            assert_true(thresholds[i] < thresholds[i - COUNT(omegas)]);
    }
    free(thresholds);
}

static void a_swept_constant_joins_the_papers_two_thresholds(void **state)
{
    (void)state;
    enum { VALUES = 5 };
    run_example("### A potential with a swept constant");
    double *thresholds = read_exactly("harmonic.h5", "threshold", VALUES);
    assert_true(thresholds[0] > 1.77 && thresholds[0] <= 1.78);
    assert_true(thresholds[VALUES - 1] > 1.03 && thresholds[VALUES - 1] <= 1.04);
    for (size_t i = 1; i < VALUES; i++)
        assert_true(thresholds[i] < thresholds[i - 1]);
    free(thresholds);
}

/* The mean time at which the second chain's energy passes the probe. */
static double arrival_time(const char *path)
{
    size_t steps = 0;
    double *time = read_dataset(path, "time", &steps);
    double *energy = read_exactly(path, "probe_H", 2 * steps);
    double moment = 0, total = 0;
    for (size_t k = 0; k < steps; k++) {
        moment += time[k] * energy[steps + k];
        total += energy[steps + k];
    }
    free(time);
    free(energy);
    return moment / total;
}

static void a_pulse_moves_at_the_group_velocity_and_is_absorbed(void **state)
{
    (void)state;
    const double omega = 2, c = 4, launch = 40, probe = 60;
    run_example("### A pulse into an absorbing end");
    double *injected = read_exactly("pulse.h5", "injected_energy", 2);
    double *left = read_exactly("pulse.h5", "final_energy", 2);
    double *dissipated = read_exactly("pulse.h5", "dissipated_energy", 2);
    assert_close(injected[0], 0.847, 1e-3);
    assert_close(left[0], injected[0], 1e-8);
    assert_close(dissipated[1], injected[0], 1e-5);
    assert_true(left[1] < 1e-5 * injected[1]);
    const double wavenumber = acos(1 - (omega * omega - 1) / (2 * c * c));
    const double velocity = c * c * sin(wavenumber) / omega;
    assert_close(arrival_time("pulse.h5") - launch, probe / velocity, 0.01);
    free(injected);
    free(left);
    free(dissipated);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(bias_lowers_the_threshold_of_a_josephson_array),
        scratch_test(a_swept_constant_joins_the_papers_two_thresholds),
        scratch_test(a_pulse_moves_at_the_group_velocity_and_is_absorbed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
