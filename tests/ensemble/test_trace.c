/* A trace's datasets against each other, and against a map of the same chains. */
#include "support/results.h"

/* Quiet and transmitting chains. The frames do not divide the steps. The energy series comes from
 * the balance, which is as exact as Newton's tolerance. */
#define CHAINS                                                                                \
    "omega", "0.8,0.9", "amplitude", "0.5,1,3", "nodes", "40", "duration", "60", "tolerance", \
        "1e-12"
enum { CHAIN_COUNT = 6, NODES = 39, STEPS = 1200, EVERY = 7, FRAMES = 172, PROBE = 5 };

static int run_trace(void **state)
{
    setenv("SUPRA_SLICE_STEPS", "100", 1);
    *state = result_of(JOB(SUPRA_TRACE, CHAINS, "every", "7", "probe", "5"));
    return unsetenv("SUPRA_SLICE_STEPS");
}

static int close_trace(void **state)
{
    supra_result_close(*state);
    return 0;
}

static void local_energies_and_the_boundary_sum_to_the_energy(void **state)
{
    supra_result *trace = *state;
    assert_int_equal(supra_result_size(trace, "H"), CHAIN_COUNT * FRAMES * NODES);
    for (uint64_t frame = 0; frame < (uint64_t)CHAIN_COUNT * FRAMES; frame++) {
        const uint64_t step = frame / FRAMES * STEPS + frame % FRAMES * EVERY;
        double local[NODES], sum = value_at(trace, "boundary_energy", frame);
        assert_ok(supra_result_read(trace, "H", frame * NODES, NODES, local));
        for (size_t node = 0; node < NODES; node++)
            sum += local[node];
        assert_close(sum, value_at(trace, "energy", step), 1e-10);
        assert_close(value_at(trace, "probe_H", step), local[PROBE - 1], 1e-12);
        assert_close(value_at(trace, "probe_u", step),
                     value_at(trace, "u", frame * NODES + PROBE - 1), 0);
    }
}

static void the_series_add_up_to_the_outcomes(void **state)
{
    supra_result *trace = *state;
    for (uint64_t chain = 0; chain < CHAIN_COUNT; chain++) {
        double energy[STEPS], sum = 0;
        assert_ok(supra_result_read(trace, "energy", chain * STEPS, STEPS, energy));
        for (size_t step = 1; step < STEPS; step++)
            sum += energy[step];
        assert_close(0.05 * sum, value_at(trace, "energy_integral", chain), 1e-12);
        assert_close(energy[STEPS - 1], value_at(trace, "final_energy", chain), 1e-12);
        assert_close(value_at(trace, "injected", chain * STEPS + STEPS - 1),
                     value_at(trace, "injected_energy", chain), 1e-12);
    }
}

static void the_outcomes_are_those_of_a_map_bit_for_bit(void **state)
{
    static const char *const datasets[] = {"energy_integral", "final_energy", "injected_energy"};
    supra_result *map = result_of(JOB(SUPRA_MAP, CHAINS));
    for (size_t i = 0; i < COUNT(datasets); i++)
        for (uint64_t chain = 0; chain < CHAIN_COUNT; chain++)
            assert_close(value_at(*state, datasets[i], chain), value_at(map, datasets[i], chain),
                         0);
    supra_result_close(map);
}

/* More chains than the device is given at once. */
static void every_chain_of_a_long_list_gets_its_own_drive(void **state)
{
    (void)state;
    supra_result *trace = result_of(JOB(SUPRA_TRACE, "amplitude", "0.01:1.5:n=150", "nodes", "40",
                                        "duration", "1", "every", "7", "probe", "5"));
    const uint64_t last = supra_result_size(trace, "time") - 1;
    const double time = value_at(trace, "time", last);
    for (uint64_t chain = 0; chain < 150; chain++)
        assert_close(value_at(trace, "driven_u", chain * (last + 1) + last),
                     value_at(trace, "amplitude", chain) * time / 50 * sin(0.9 * time), 1e-12);
    supra_result_close(trace);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(local_energies_and_the_boundary_sum_to_the_energy),
        cmocka_unit_test(the_series_add_up_to_the_outcomes),
        cmocka_unit_test(the_outcomes_are_those_of_a_map_bit_for_bit),
        cmocka_unit_test(every_chain_of_a_long_list_gets_its_own_drive),
    };
    return cmocka_run_group_tests(tests, run_trace, close_trace);
}
