#include <stdio.h>
#include <supra/supra.h>

int main(void)
{
    const double omega[3] = {0.7, 0.8, 0.9};
    double threshold[3];
    supra_job *job = NULL;
    supra_result *search = NULL;
    const int failed = supra_job_create(SUPRA_THRESHOLD, &job) ||
                       supra_job_set_values(job, "omega", omega, 3) ||
                       supra_job_set(job, "output", "threshold.h5") || supra_run(job, &search) ||
                       supra_result_read(search, "threshold", 0, 3, threshold);
    if (failed)
        (void)fprintf(stderr, "%s\n", supra_last_error());
    for (int i = 0; !failed && i < 3; i++)
        printf("omega = %.1f: A_s = %.3f\n", omega[i], threshold[i]);
    supra_result_close(search);
    supra_job_destroy(job);
    return failed;
}
