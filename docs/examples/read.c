#include <stdio.h>
#include <supra/supra.h>

int main(int argc, char **argv)
{
    supra_result *result = NULL;
    supra_status status = supra_result_open(argc > 1 ? argv[1] : "threshold.h5", &result);
    if (status == SUPRA_OK)
        printf("%s\n", supra_info_text(supra_result_attributes(result), "potential"));
    for (uint64_t i = 0; status == SUPRA_OK && i < supra_result_size(result, "threshold"); i++) {
        double threshold;
        status = supra_result_read(result, "threshold", i, 1, &threshold);
        if (status == SUPRA_OK)
            printf("curve %d: A_s = %.3f\n", (int)i, threshold);
    }
    if (status != SUPRA_OK)
        (void)fprintf(stderr, "%s\n", supra_last_error());
    supra_result_close(result);
    return status != SUPRA_OK;
}
