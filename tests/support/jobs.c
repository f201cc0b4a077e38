#include "support/testing.h"

supra_job *job_with(supra_kind kind, const char *const *settings)
{
    supra_job *job = NULL;
    assert_ok(supra_job_create(kind, &job));
    for (; settings[0]; settings += 2)
        assert_ok(supra_job_set(job, settings[0], settings[1]));
    return job;
}
