/* Any bytes are refused by name, or give jobs that come back from their identities. */
#include "fuzzing.h"
#include "job/job.h"

#include <string.h>

static void insist_on_round_trip(supra_job *job)
{
    supra_info *identity = NULL, *again = NULL;
    supra_job *copy = NULL;
    job_warn(job);
    insist(job_identity(job, &identity) == SUPRA_OK);
    insist(job_from_identity(supra_job_kind(job), identity, &copy) == SUPRA_OK);
    insist(job_identity(copy, &again) == SUPRA_OK);
    for (size_t i = 0; i < supra_info_count(identity); i++)
        insist(strcmp(supra_info_value(identity, i), supra_info_value(again, i)) == 0);
    supra_info_destroy(identity);
    supra_info_destroy(again);
    supra_job_destroy(copy);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (!enter_folder_with(data, size))
        return 0;
    supra_batch *batch = NULL;
    if (supra_batch_open(INPUT_FILE, &batch) != SUPRA_OK)
        insist(!batch && strstr(supra_last_error(), INPUT_FILE));
    for (size_t i = 0; i < supra_batch_count(batch); i++)
        insist_on_round_trip(supra_batch_job(batch, i));
    supra_batch_close(batch);
    leave_folder();
    return 0;
}
