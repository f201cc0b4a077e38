/* SIGKILL at seeded moments of real runs. tests/store has kills in the final write. */
#include "cli/checks.h"

#include <signal.h>

#define GRID                                                                                      \
    "--omega", "0.6:0.95:n=36", "--amplitude", "0.05:4:step=0.05", "--nodes", "20", "--duration", \
        "30", "--ramp", "10", "--dt", "0.1", "--no-plot"

enum { KILLS = 3 };

static void survive_kills(const char *command, uint64_t seed)
{
    expect(RUN_SUPRA(command, GRID, "-q", "-o", "undisturbed.h5"), 0, NULL, NULL);
    const double total = read_attribute("undisturbed.h5", "chains_evaluated");
    double kept = 0;
    for (int turn = 0; turn < KILLS; turn++) {
        struct process run =
            process_start(ARGUMENTS(SLOWLY, SUPRA_PROGRAM, command, GRID, "-o", "killed.h5"));
        const double goal = kept + random_between(&seed, 0, total / (3 * KILLS));
        wait_for_chains_past("killed.h5", goal);
        assert_int_equal(kill(run.id, SIGKILL), 0);
        process_wait(&run);
        expect(run, 128 + SIGKILL, NULL, "");
        kept = read_attribute("killed.h5", "chains_evaluated");
        assert_true(goal < kept && kept < total);
    }
    expect(RUN_SUPRA(command, GRID, "-o", "killed.h5"), 0, "Saved killed.h5", "already done");
    assert_same_results("undisturbed.h5", "killed.h5");
    assert_false(exists("killed.h5.journal"));
}

static void a_killed_map_resumes_bit_for_bit(void **state)
{
    (void)state;
    survive_kills("map", 1);
}

static void a_killed_search_resumes_bit_for_bit(void **state)
{
    (void)state;
    survive_kills("threshold", 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(a_killed_map_resumes_bit_for_bit),
        scratch_test(a_killed_search_resumes_bit_for_bit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
