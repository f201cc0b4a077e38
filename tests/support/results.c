#include "support/results.h"

#include <unistd.h>

bool exists(const char *path)
{
    return access(path, F_OK) == 0;
}

supra_result *result_of(supra_job *job)
{
    supra_result *result = NULL;
    assert_ok(supra_run(job, &result));
    supra_job_destroy(job);
    return result;
}

double value_at(supra_result *result, const char *dataset, uint64_t position)
{
    double value = NAN;
    assert_ok(supra_result_read(result, dataset, position, 1, &value));
    return value;
}

static double *read_whole(supra_result *result, const char *dataset, size_t *count)
{
    *count = (size_t)supra_result_size(result, dataset);
    double *values = calloc(*count + 1, sizeof *values);
    assert_ok(supra_result_read(result, dataset, 0, *count, values));
    return values;
}

double *read_dataset(const char *path, const char *dataset, size_t *count)
{
    supra_result *result = NULL;
    assert_ok(supra_result_open(path, &result));
    double *values = read_whole(result, dataset, count);
    supra_result_close(result);
    return values;
}

double read_attribute(const char *path, const char *name)
{
    supra_result *result = NULL;
    if (supra_result_open(path, &result) != SUPRA_OK)
        return NAN;
    const double value = supra_info_number(supra_result_attributes(result), name);
    supra_result_close(result);
    return value;
}

void assert_same_results(const char *path, const char *other_path)
{
    supra_result *result = NULL, *other = NULL;
    assert_ok(supra_result_open(path, &result));
    assert_ok(supra_result_open(other_path, &other));
    assert_true(supra_result_size(result, "energy_integral") > 0);
    for (size_t i = 0; i < supra_result_dataset_count(result); i++) {
        const char *name = supra_result_dataset_name(result, i);
        if (strcmp(name, "device_index") == 0)
            continue;
        size_t count = 0, other_count = 0;
        double *values = read_whole(result, name, &count);
        double *others = read_whole(other, name, &other_count);
        require(count == other_count && memcmp(values, others, count * sizeof *values) == 0,
                "%s differs between %s and %s", name, path, other_path);
        free(values);
        free(others);
    }
    supra_result_close(result);
    supra_result_close(other);
}
