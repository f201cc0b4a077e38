#include "cli/checks.h"

#include "base/clock.h"

#include <unistd.h>

static void check_stream(const char *text, const char *part)
{
    if (part)
        assert_contains(text, part);
    else
        assert_string_equal(text, "");
}

void expect(struct process process, int exit_code, const char *out, const char *err)
{
    require(process.exit_code == exit_code, "exit code %d, not %d:\n%s%s", process.exit_code,
            exit_code, process.out, process.err);
    check_stream(process.out, out);
    check_stream(process.err, err);
    process_free(&process);
}

void expect_refusal(struct process process, int exit_code, const char *part)
{
    require(count_lines(process.err) == 1, "not one line about \"%s\": %s", part, process.err);
    expect(process, exit_code, NULL, part);
}

bool exists(const char *path)
{
    return access(path, F_OK) == 0;
}

size_t count_lines(const char *text)
{
    size_t count = 0;
    for (; *text; text++)
        count += *text == '\n';
    return count;
}

double *read_dataset(const char *path, const char *dataset, size_t *count)
{
    supra_result *result = NULL;
    assert_ok(supra_result_open(path, &result));
    *count = (size_t)supra_result_size(result, dataset);
    double *values = calloc(*count + 1, sizeof *values);
    assert_ok(supra_result_read(result, dataset, 0, *count, values));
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
    supra_result *result = NULL;
    assert_ok(supra_result_open(path, &result));
    assert_true(supra_result_size(result, "energy_integral") > 0);
    for (size_t i = 0; i < supra_result_dataset_count(result); i++) {
        const char *name = supra_result_dataset_name(result, i);
        if (strcmp(name, "device_index") == 0)
            continue;
        size_t count = 0, other_count = 0;
        double *values = read_dataset(path, name, &count);
        double *others = read_dataset(other_path, name, &other_count);
        require(count == other_count && memcmp(values, others, count * sizeof *values) == 0,
                "%s differs between %s and %s", name, path, other_path);
        free(values);
        free(others);
    }
    supra_result_close(result);
}

void wait_for_chains(const char *output)
{
    const double deadline = clock_seconds() + 300;
    while (!(read_attribute(output, "chains_evaluated") > 0)) {
        require(clock_seconds() < deadline, "no chain reached the journal of %s", output);
        clock_sleep(0.02);
    }
}
