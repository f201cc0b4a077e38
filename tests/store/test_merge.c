#include "store/pretend.h"

#include <sys/stat.h>

#define MERGE(output, force, ...)                                                                \
    supra_merge((const char *const[]){__VA_ARGS__}, COUNT(((const char *const[]){__VA_ARGS__})), \
                output, force, NULL)

static void make_shard(supra_job *job, const char *shard, const char *output, const char *device)
{
    assert_ok(supra_job_set(job, "shard", shard));
    assert_ok(supra_job_set(job, "output", output));
    assert_ok(supra_job_set(job, "force", "true"));
    assert_ok(pretend(job, &(struct pretence){.device = device}, NULL));
}

static void every_item_falls_to_one_shard(void **state)
{
    (void)state;
    for (uint64_t seed = 3, round = 0; round < 100; round++) {
        struct job_spec spec = {.kind = round % 4 ? SUPRA_MAP : SUPRA_THRESHOLD,
                                .chain_count = 1 + random_next(&seed) % 20000,
                                .curve_count = 1 + random_next(&seed) % 100,
                                .shards = 1 + (uint32_t)(random_next(&seed) % 12)};
        uint64_t total = 0;
        for (spec.shard = 0; spec.shard < spec.shards; spec.shard++) {
            uint64_t owned = 0;
            for (uint64_t index = 0; index < shard_items(&spec); index++)
                owned += shard_owns(&spec, index);
            assert_int_equal(owned, shard_share(&spec));
            const double fair = (double)shard_items(&spec) / spec.shards;
            assert_true(fabs((double)owned - fair) <= 1 + fair / 16);
            total += owned;
        }
        assert_int_equal(total, shard_items(&spec));
    }
}

static void merge_three(supra_kind kind, const char *omega)
{
    static const char *const shards[][2] = {
        {"0/1", "single.h5"}, {"0/3", "0.h5"}, {"1/3", "1.h5"}, {"2/3", "2.h5"}};
    for (size_t i = 0; i < COUNT(shards); i++)
        make_shard(
            JOB(kind, "omega", omega, "amplitude", "0.05:3:n=60", "potential", "sine-gordon"),
            shards[i][0], shards[i][1], NULL);
    assert_ok(MERGE("all.h5", 1, "2.h5", "0.h5", "1.h5"));
    assert_same_results("single.h5", "all.h5");
    assert_false(exists("all.h5.journal"));
    static const char *const same[] = {"chains_total",        "chains_evaluated", "chains_failed",
                                       "worst_energy_defect", "device_count",     "complete"};
    for (size_t i = 0; i < COUNT(same); i++)
        assert_true(read_attribute("all.h5", same[i]) == read_attribute("single.h5", same[i]));
    assert_true(read_attribute("all.h5", "compute_seconds") == 6);
}

static void three_shards_equal_the_single_run(void **state)
{
    (void)state;
    merge_three(SUPRA_THRESHOLD, "0.5:0.9:n=10");
    merge_three(SUPRA_THRESHOLD, "0.8,0.9"); /* one shard is empty */
    merge_three(SUPRA_MAP, "0.9");
    merge_three(SUPRA_MAP, "0.5:0.9:n=2500");
    struct stat shard, single;
    assert_int_equal(stat("1.h5", &shard) | stat("single.h5", &single), 0);
    assert_true(shard.st_size < single.st_size / 2);
}

static void chains_keep_their_devices(void **state)
{
    (void)state;
    make_shard(JOB(SUPRA_MAP, GRID), "0/3", "0.h5", "abacus");
    make_shard(JOB(SUPRA_MAP, GRID), "1/3", "1.h5", "slide rule");
    make_shard(JOB(SUPRA_MAP, GRID), "2/3", "2.h5", "abacus");
    supra_result *result = NULL;
    assert_ok(supra_merge((const char *const[]){"1.h5", "2.h5", "0.h5"}, 3, "all.h5", 0, &result));
    assert_string_equal(supra_info_text(supra_result_attributes(result), "device"),
                        "abacus; slide rule");
    supra_result_close(result);
    size_t count = 0;
    double *devices = read_dataset("all.h5", "device_index", &count);
    double *statuses = read_dataset("1.h5", "status", &count);
    for (size_t i = 0; i < count; i++)
        assert_true(devices[i] == (statuses[i] != SUPRA_CHAIN_PENDING));
    free(devices);
    free(statuses);
}

static void wrong_sets_of_shards_are_refused(void **state)
{
    (void)state;
    make_shard(JOB(SUPRA_MAP, GRID), "0/2", "0.h5", NULL);
    make_shard(JOB(SUPRA_MAP, GRID), "1/2", "1.h5", NULL);
    make_shard(JOB(SUPRA_MAP, GRID), "1/40", "many.h5", NULL);
    make_shard(JOB(SUPRA_MAP, GRID, "mass", "0.1"), "1/2", "mass.h5", NULL);
    pretend_until(JOB(SUPRA_MAP, GRID, "shard", "1/2", "output", "begun.h5"), 1);
    pretend_to_end(JOB(SUPRA_TRACE, SHORT_TRACE, "output", "trace.h5"));
    const supra_status wrong = SUPRA_ERROR_ARGUMENT;
    assert_refused(MERGE("all.h5", 0, "0.h5"), wrong, "shard 1/2 is missing");
    assert_refused(MERGE("all.h5", 0, "many.h5"), wrong, "12/40 and 27 more are missing");
    assert_refused(MERGE("all.h5", 0, "0.h5", "1.h5", "./0.h5"), wrong, "both shard 0/2");
    assert_refused(MERGE("all.h5", 0, "0.h5", "mass.h5"), wrong, "mass is 0.1, not 0");
    assert_refused(MERGE("all.h5", 0, "0.h5", "many.h5"), wrong, "1/40");
    assert_refused(MERGE("all.h5", 0, "0.h5", "begun.h5"), wrong, "unfinished");
    assert_refused(MERGE("all.h5", 0, "0.h5", "begun.h5.journal"), wrong, "unfinished");
    assert_refused(MERGE("all.h5", 0, "0.h5", "absent.h5"), SUPRA_ERROR_IO, "absent.h5");
    assert_refused(MERGE("all.h5", 0, "trace.h5"), wrong, "trace");
    assert_refused(MERGE("./1.h5", 1, "0.h5", "1.h5"), wrong, "one of the shards");
    assert_refused(MERGE("absent/all.h5", 0, "0.h5", "1.h5"), wrong, "folder");
    assert_refused(MERGE("trace.h5", 0, "0.h5", "1.h5"), SUPRA_ERROR_EXISTS, "--force");
    assert_refused(supra_merge(NULL, 0, "all.h5", 0, NULL), wrong, "name the shards");
    assert_false(exists("all.h5") || exists("all.h5.journal"));
    assert_ok(MERGE("all.h5", 0, "0.h5", "1.h5"));
    assert_refused(MERGE("all.h5", 0, "0.h5", "1.h5"), SUPRA_ERROR_EXISTS, "--force");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_item_falls_to_one_shard),
        scratch_test(three_shards_equal_the_single_run),
        scratch_test(chains_keep_their_devices),
        scratch_test(wrong_sets_of_shards_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
