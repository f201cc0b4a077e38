#include "cli/checks.h"

#include "base/clock.h"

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

size_t count_lines(const char *text)
{
    size_t count = 0;
    for (; *text; text++)
        count += *text == '\n';
    return count;
}

void wait_for_chains(const char *output)
{
    wait_for_chains_past(output, 0);
}

void wait_for_chains_past(const char *output, double count)
{
    const double deadline = clock_seconds() + 300;
    while (!(read_attribute(output, "chains_evaluated") > count)) {
        require(clock_seconds() < deadline, "too few chains reached the journal of %s", output);
        clock_sleep(0.02);
    }
}
