/* Kills, full disks and damaged journals. A limit on file sizes makes a write fail at a chosen
 * byte; with a handler that raises SIGKILL, it kills the process at that byte. */
#include "store/pretend.h"

#include <signal.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#define JOURNAL "out.h5.journal"

enum { ROUNDS = 12 };

static supra_job *job_of(supra_kind kind, const char *output)
{
    return kind == SUPRA_TRACE ? JOB(kind, SHORT_TRACE, "output", output, "force", "true")
                               : JOB(kind, GRID, "output", output, "force", "true");
}

static size_t size_of(const char *path)
{
    struct stat facts;
    assert_int_equal(stat(path, &facts), 0);
    return (size_t)facts.st_size;
}

static uint64_t resume_and_compare(supra_kind kind, const struct pretence *calm)
{
    const struct pretence resumed = pretend_to_end(job_of(kind, "out.h5"));
    assert_int_equal(resumed.recalled + resumed.computed, calm->computed);
    assert_same_results("calm.h5", "out.h5");
    assert_false(exists(JOURNAL) || exists("out.h5.partial"));
    return resumed.recalled;
}

/* ---- Runs that die --------------------------------------------------------------------------- */

static rlim_t fatal_byte;

static void impose_limit(void)
{
    struct rlimit limit;
    getrlimit(RLIMIT_FSIZE, &limit);
    limit.rlim_cur = fatal_byte;
    setrlimit(RLIMIT_FSIZE, &limit);
}

static void die(int signal_number)
{
    (void)signal_number;
    (void)raise(SIGKILL);
}

static void run_into_limit(supra_kind kind, bool killed, bool in_final_write)
{
    supra_job *job = job_of(kind, "out.h5");
    (void)fflush(NULL);
    const pid_t child = fork();
    if (child == 0) {
        (void)signal(SIGXFSZ, killed ? die : SIG_IGN);
        if (!in_final_write)
            impose_limit();
        const supra_status status =
            pretend(job, &(struct pretence){fatal_byte, .before_finish = impose_limit}, NULL);
        /* Through exit, where HDF5 would crash on a file that it had failed to close. */
        exit(status != SUPRA_ERROR_IO || !strstr(supra_last_error(), "cannot write out.h5"));
    }
    supra_job_destroy(job);
    int end = 0;
    assert_int_equal(waitpid(child, &end, 0), child);
    require(killed ? WIFSIGNALED(end) && WTERMSIG(end) == SIGKILL : end == 0,
            "a %s limited to %ld bytes ended with %#x", supra_kind_name(kind), (long)fatal_byte,
            end);
    assert_true(killed || !exists("out.h5.partial"));
}

static void survive(supra_kind kind, bool killed, uint64_t seed)
{
    const struct pretence calm = pretend_to_end(job_of(kind, "calm.h5"));
    pretend_to_end(job_of(kind, "out.h5"));
    for (int round = 0; round < ROUNDS; round++) {
        size_t size = 0;
        char *older = read_file("out.h5", &size);
        /* A trace writes its file as it goes. */
        const bool in_final_write = round % 2 && kind != SUPRA_TRACE;
        fatal_byte = round < 2 ? 0 : round < 4 ? size - 4096 : random_next(&seed) % (size - 4096);
        run_into_limit(kind, killed, in_final_write);

        char *after = read_file("out.h5", NULL);
        assert_int_equal(size_of("out.h5"), size);
        assert_memory_equal(after, older, size);
        free(older);
        free(after);
        const uint64_t recalled = resume_and_compare(kind, &calm);
        if (in_final_write)
            assert_int_equal(recalled, calm.computed);
        else if (kind != SUPRA_TRACE && fatal_byte > 12000)
            assert_true(recalled > 0);
    }
}

static void a_killed_run_resumes(void **state)
{
    (void)state;
    for (supra_kind kind = SUPRA_MAP; kind <= SUPRA_TRACE; kind++)
        survive(kind, true, 11);
}

static void a_run_on_a_full_disk_resumes(void **state)
{
    (void)state;
    for (supra_kind kind = SUPRA_MAP; kind <= SUPRA_TRACE; kind++)
        survive(kind, false, 12);
}

static void a_kill_after_the_rename_is_tidied_up(void **state)
{
    (void)state;
    pretend_until(job_of(SUPRA_MAP, "out.h5"), 1080);
    assert_int_equal(link(JOURNAL, "kept"), 0);
    pretend_to_end(job_of(SUPRA_MAP, "out.h5"));
    assert_int_equal(rename("kept", JOURNAL), 0);
    assert_int_equal(pretend_to_end(JOB(SUPRA_MAP, GRID, "output", "out.h5")).computed, 0);
    assert_false(exists(JOURNAL));
}

/* ---- Journals that are damaged --------------------------------------------------------------- */

enum damage { CUT, FLIPPED_BIT, ZEROED_SECTOR, DOUBLED, DAMAGE_KINDS };

static void write_damaged(const char *intact, size_t size, enum damage damage, size_t place)
{
    char *bytes = malloc(2 * size);
    require(bytes, "out of memory");
    memcpy(bytes, intact, size);
    if (damage == CUT) {
        size = place;
    } else if (damage == FLIPPED_BIT) {
        bytes[place] = (char)(bytes[place] ^ 1 << place % 7);
    } else if (damage == ZEROED_SECTOR) {
        memset(bytes + place, 0, 512);
    } else {
        memcpy(bytes + size, intact + place, size - place);
        size += size - place;
    }
    write_file(JOURNAL, bytes, size);
    free(bytes);
}

static void survive_damage(supra_kind kind, uint64_t seed)
{
    const struct pretence calm = pretend_to_end(job_of(kind, "calm.h5"));
    pretend_until(job_of(kind, "out.h5"), 700);
    const double kept = read_attribute(JOURNAL, "chains_evaluated");
    size_t size = 0;
    char *intact = read_file(JOURNAL, &size);
    for (size_t round = 0; round < (size_t)DAMAGE_KINDS * ROUNDS; round++) {
        /* The first rounds hit the frames that name the job and the device. */
        const enum damage damage = round % DAMAGE_KINDS;
        write_damaged(intact, size, damage,
                      random_next(&seed) % (round < 16 ? 1 + 40 * round : size));
        (void)remove("out.h5");
        struct pretence resumed = {0};
        assert_ok(pretend(JOB(kind, GRID, "output", "out.h5"), &resumed, NULL));
        assert_same_results("calm.h5", "out.h5");
        assert_int_equal(resumed.recalled + resumed.computed, calm.computed);
        assert_true(damage == CUT ||
                    (double)resumed.recalled >= kept - (damage == DOUBLED ? 0 : 256));
    }
    free(intact);
}

static void a_damaged_journal_costs_only_its_damaged_frames(void **state)
{
    (void)state;
    survive_damage(SUPRA_MAP, 13);
    survive_damage(SUPRA_THRESHOLD, 14);
}

static void spoil_the_journal(void)
{
    assert_int_equal(truncate(JOURNAL, (off_t)size_of(JOURNAL) / 2), 0);
}

static void damage_during_a_run_never_yields_a_result(void **state)
{
    (void)state;
    for (supra_kind kind = SUPRA_MAP; kind <= SUPRA_THRESHOLD; kind++) {
        const struct pretence calm = pretend_to_end(job_of(kind, "calm.h5"));
        (void)remove("out.h5");
        assert_refused(pretend(job_of(kind, "out.h5"),
                               &(struct pretence){.before_finish = spoil_the_journal}, NULL),
                       SUPRA_ERROR_IO, "lacks some chains");
        assert_false(exists("out.h5"));
        assert_true(resume_and_compare(kind, &calm) > 0);
    }
}

static void a_nameless_journal_of_another_job_is_refused(void **state)
{
    (void)state;
    pretend_until(job_of(SUPRA_MAP, "out.h5"), 700);
    size_t size = 0;
    char *intact = read_file(JOURNAL, &size);
    write_damaged(intact, size, FLIPPED_BIT, 100);
    free(intact);
    assert_refused(
        pretend(JOB(SUPRA_MAP, GRID, "ramp", "7", "output", "out.h5"), &(struct pretence){0}, NULL),
        SUPRA_ERROR_EXISTS, "another job");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(a_killed_run_resumes),
        scratch_test(a_run_on_a_full_disk_resumes),
        scratch_test(a_kill_after_the_rename_is_tidied_up),
        scratch_test(a_damaged_journal_costs_only_its_damaged_frames),
        scratch_test(damage_during_a_run_never_yields_a_result),
        scratch_test(a_nameless_journal_of_another_job_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
