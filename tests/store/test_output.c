/* What an output already holds decides what a run does with it. */
#include "store/pretend.h"

#include <stdio.h>

#define MAP(...) JOB(SUPRA_MAP, GRID, "output", "out.h5", __VA_ARGS__)
#define THE_MAP MAP("dt", "0.05")

static supra_status attempt(supra_job *job)
{
    return pretend(job, &(struct pretence){0}, NULL);
}

static void a_finished_result_is_reused_or_guarded(void **state)
{
    (void)state;
    pretend_to_end(THE_MAP);
    supra_result *result = NULL;
    assert_ok(pretend(MAP("dt", "5e-2", "kernel", "group"), &(struct pretence){0}, &result));
    assert_true(supra_result_was_reused(result));
    supra_result_close(result);
    assert_refused(attempt(MAP("dt", "0.1")), SUPRA_ERROR_EXISTS, "dt is 0.05, not 0.1");
    assert_false(exists("out.h5.journal"));
    assert_int_equal(pretend_to_end(MAP("dt", "0.1", "force", "true")).computed, 1080);
    assert_true(read_attribute("out.h5", "dt") == 0.1);
}

static void another_jobs_journal_is_refused_and_kept(void **state)
{
    (void)state;
    static const char *const changes[][3] = {
        {"ramp", "7", "ramp is 50, not 7"},
        {"precision", "single", "precision is double, not single"},
        {"shard", "1/2", "shard is 0/1, not 1/2"},
        {"omega", "0.5:0.9:n=10", "omega is "},
        {"potential", "u^2/2", "potential is double-sine-gordon, not u^2/2"},
    };
    pretend_until(THE_MAP, 400);
    for (size_t i = 0; i < COUNT(changes); i++)
        assert_refused(attempt(MAP(changes[i][0], changes[i][1])), SUPRA_ERROR_EXISTS,
                       changes[i][2]);
    assert_refused(attempt(JOB(SUPRA_TRACE, SHORT_TRACE, "output", "out.h5")), SUPRA_ERROR_EXISTS,
                   "kind is map, not trace");
    assert_true(pretend_to_end(THE_MAP).recalled >= 400);
}

static void force_replaces_other_work_but_resumes_its_own(void **state)
{
    (void)state;
    pretend_until(MAP("dt", "0.1"), 900);
    pretend_until(MAP("force", "true"), 100);
    const struct pretence resumed = pretend_to_end(MAP("force", "true"));
    assert_in_range(resumed.recalled, 100, 400);
    assert_int_equal(resumed.recalled + resumed.computed, 1080);
}

static void files_of_others_are_left_alone(void **state)
{
    (void)state;
    static const char *const paths[] = {"out.h5", "out.h5.journal"};
    for (size_t i = 0; i < COUNT(paths); i++) {
        write_file(paths[i], "my thesis", 9);
        assert_refused(attempt(THE_MAP), SUPRA_ERROR_EXISTS, "--force");
        char *text = read_file(paths[i], NULL);
        assert_string_equal(text, "my thesis");
        free(text);
        pretend_to_end(MAP("force", "true"));
        assert_int_equal(remove("out.h5"), 0);
    }
}

static void intrude(void)
{
    write_file("out.h5", "my thesis", 9);
}

static void a_file_made_during_the_run_is_left_alone(void **state)
{
    (void)state;
    assert_refused(pretend(THE_MAP, &(struct pretence){.before_finish = intrude}, NULL),
                   SUPRA_ERROR_EXISTS, "during the run");
    assert_int_equal(rename("out.h5", "thesis"), 0);
    assert_int_equal(pretend_to_end(THE_MAP).computed, 0);
}

static void meet_the_running_job(void)
{
    assert_refused(attempt(MAP("force", "true")), SUPRA_ERROR_BUSY,
                   "another run is writing out.h5");
    assert_true(read_attribute("out.h5", "complete") == 0);
    assert_true(read_attribute("out.h5.journal", "chains_evaluated") == 1080);
    /* Closing a snapshot must not have let go of the lock. */
    assert_refused(attempt(THE_MAP), SUPRA_ERROR_BUSY, "out.h5");
}

static void a_running_job_may_be_read_but_not_joined(void **state)
{
    (void)state;
    assert_ok(pretend(THE_MAP, &(struct pretence){.before_finish = meet_the_running_job}, NULL));
    assert_true(read_attribute("out.h5", "complete") == 1);
}

static void a_snapshot_marks_what_is_pending(void **state)
{
    (void)state;
    for (supra_kind kind = SUPRA_MAP; kind <= SUPRA_THRESHOLD; kind++) {
        pretend_until(JOB(kind, GRID, "output", "out.h5", "force", "true"), 100);
        size_t chains = 0, curves = 0, evaluated = 0;
        double *statuses = read_dataset("out.h5", "status", &chains);
        double *energies = read_dataset("out.h5", "energy_integral", &chains);
        double *thresholds = read_dataset("out.h5", "threshold_status", &curves);
        for (size_t i = 0; i < chains; i++) {
            evaluated += statuses[i] != SUPRA_CHAIN_PENDING;
            assert_true((statuses[i] == SUPRA_CHAIN_OK) == !isnan(energies[i]));
        }
        assert_in_range(evaluated, 100, 400);
        assert_true(read_attribute("out.h5", "chains_evaluated") == (double)evaluated);
        assert_true(thresholds[curves - 1] == SUPRA_THRESHOLD_PENDING);
        free(statuses);
        free(energies);
        free(thresholds);
    }
}

static void read_the_running_trace(void)
{
    supra_result *result = NULL;
    assert_refused(supra_result_open("out.h5", &result), SUPRA_ERROR_BUSY, "unfinished trace");
}

static void a_trace_is_not_kept_in_parts(void **state)
{
    (void)state;
    pretend_until(JOB(SUPRA_TRACE, SHORT_TRACE, "output", "out.h5"), 1);
    assert_false(exists("out.h5") || exists("out.h5.journal") || exists("out.h5.partial"));
    assert_ok(pretend(JOB(SUPRA_TRACE, SHORT_TRACE, "output", "out.h5"),
                      &(struct pretence){.before_finish = read_the_running_trace}, NULL));
}

static void each_chain_names_its_device(void **state)
{
    (void)state;
    pretend_until(THE_MAP, 100);
    struct pretence other = {.device = "slide; rule", .stop_at = 100};
    assert_int_equal(pretend(THE_MAP, &other, NULL), SUPRA_CANCELLED);
    supra_result *result = NULL;
    assert_ok(pretend(THE_MAP, &(struct pretence){0}, &result));
    assert_string_equal(supra_info_text(supra_result_attributes(result), "device"),
                        "abacus; slide, rule");
    supra_result_close(result);
    size_t count = 0;
    double *devices = read_dataset("out.h5", "device_index", &count), sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += devices[i];
    assert_true(sum == (double)other.computed);
    free(devices);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(a_finished_result_is_reused_or_guarded),
        scratch_test(another_jobs_journal_is_refused_and_kept),
        scratch_test(force_replaces_other_work_but_resumes_its_own),
        scratch_test(files_of_others_are_left_alone),
        scratch_test(a_file_made_during_the_run_is_left_alone),
        scratch_test(a_running_job_may_be_read_but_not_joined),
        scratch_test(a_snapshot_marks_what_is_pending),
        scratch_test(a_trace_is_not_kept_in_parts),
        scratch_test(each_chain_names_its_device),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
