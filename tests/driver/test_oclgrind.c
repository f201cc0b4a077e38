/* Short runs on Oclgrind's simulated device, which has a GPU's limits and logs every data race,
 * use of an uninitialised value, stray access and misuse of the API. */
#include "cli/checks.h"

#define LOG "oclgrind.log"

/* Slices are a few steps, so that state passes between launches. Inlining would leave intrinsics
 * that Oclgrind does not know. */
#define UNDER_OCLGRIND                                                                            \
    "env", "SUPRA_SLICE_STEPS=3", "oclgrind", "--data-races", "--uninitialized", "--check-api",   \
        "--build-options", "-Dalways_inline=noinline", "--max-wgsize", "256", "--local-mem-size", \
        "32768", "--log", LOG, SUPRA_PROGRAM

enum { MOST_WORDS = 64 };

/* Runs `words` with each kernel, which must agree on the energies. */
static void check_kernels(const char *const *words, int exit_code, double relative)
{
    static const char *const kernels[] = {"group", "lanes"};
    double *energies[COUNT(kernels)];
    size_t count = 0;
    for (size_t k = 0; k < COUNT(kernels); k++) {
        const char *line[MOST_WORDS] = {UNDER_OCLGRIND, words[0],   "--kernel",  kernels[k],
                                        "-o",           kernels[k], "--no-plot", "--force"};
        size_t length = 0;
        while (line[length])
            length++;
        for (const char *const *word = words + 1; *word; word++)
            line[length++] = *word;
        expect(process_run(line), exit_code, "Oclgrind", "");
        char *log = read_file(LOG, NULL);
        require(!*log, "%s is not clean:\n%.3000s", kernels[k], log);
        free(log);
        energies[k] = read_dataset(kernels[k], "energy_integral", &count);
    }
    assert_true(energies[0][0] > 0);
    for (size_t i = 0; i < count; i++)
        if (!isnan(energies[0][i]) || !isnan(energies[1][i]))
            assert_close(energies[0][i], energies[1][i], relative);
    free(energies[0]);
    free(energies[1]);
}

static void the_papers_chain_is_clean(void **state)
{
    (void)state;
    check_kernels(ARGUMENTS("map", "--omega", "0.9", "--amplitude", "1,2", "--duration", "0.4"), 0,
                  1e-5);
}

/* Strong coupling takes the full reduction, a sudden drive takes further iterations, and the
 * second chain fails. */
static void hard_and_failing_chains_are_clean(void **state)
{
    (void)state;
    check_kernels(ARGUMENTS("map", "--omega", "0.9", "--amplitude", "3,1e6", "--duration", "0.4",
                            "--ramp", "0", "--nodes", "45", "--coupling", "200", "--potential",
                            "klein-gordon", "--precision", "single"),
                  3, 2e-3);
}

static void a_trace_of_the_wider_model_is_clean(void **state)
{
    (void)state;
    check_kernels(ARGUMENTS("trace", "--omega", "0.9", "--amplitude", "0.3", "--duration", "0.4",
                            "--nodes", "23", "--every", "2", "--potential", "1 - cos(u)", "--bias",
                            "0.1", "--left", "force", "--right", "fixed", "--internal-damping",
                            "0.1", "--absorber-nodes", "5"),
                  0, 1e-5);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(the_papers_chain_is_clean),
        scratch_test(hard_and_failing_chains_are_clean),
        scratch_test(a_trace_of_the_wider_model_is_clean),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
