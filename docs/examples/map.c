#include <stdio.h>
#include <supra/supra.h>

int main(void)
{
    supra_job *job = NULL;
    supra_result *map = NULL;
    double amplitude[4], energy[4];
    const int failed = supra_job_create(SUPRA_MAP, &job) || supra_job_set(job, "omega", "0.9") ||
                       supra_job_set(job, "amplitude", "1.01:1.04:n=4") || supra_run(job, &map) ||
                       supra_result_read(map, "amplitude", 0, 4, amplitude) ||
                       supra_result_read(map, "energy_integral", 0, 4, energy);
    if (failed)
        (void)fprintf(stderr, "%s\n", supra_last_error());
    for (int i = 0; !failed && i < 4; i++)
        printf("A = %.2f: E_T = %.3g\n", amplitude[i], energy[i]);
    supra_result_close(map);
    supra_job_destroy(job);
    return failed;
}
