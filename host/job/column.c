/* An axis from a file with one number a line. */
#include "base/text.h"
#include "job/axis.h"
#include "job/number.h"
#include "job/text_file.h"
#include "job/words.h"

#include <stdlib.h>
#include <string.h>

/* What programs write in place of a number: never to be skipped as a header or a comment. */
static bool marks_missing_value(const char *cell)
{
    static const char *const marks[] = {"nan",   "inf",    "infinity", "na",      "n/a",
                                        "null",  "none",   "#n/a",     "#div/0!", "#value!",
                                        "#ref!", "#name?", "#num!",    "#null!",  "missing"};
    for (size_t i = 0; i < sizeof marks / sizeof *marks; i++)
        if (same_name(cell, marks[i]))
            return true;
    return false;
}

static bool starts_as_number(const char *cell)
{
    cell += is_one_of(*cell, "+-");
    return is_one_of(cell[is_one_of(*cell, ".,")], DIGITS);
}

/* Words, as against a number with a slip in it such as 0.9x, O.9 or ~0.9. */
static bool is_heading(const char *cell)
{
    const char *first_digit = cell + strcspn(cell, DIGITS);
    if (marks_missing_value(cell) || starts_as_number(cell))
        return false;
    if (!*first_digit)
        return !is_one_of(*cell, "+-.") || consists_of(cell, "-");
    const bool ends_as_number = consists_of(first_digit, DIGITS ".,eE+-");
    const bool labelled = strcspn(cell, LETTERS) < (size_t)(first_digit - cell);
    const bool has_decimals = strpbrk(cell, ".,") != NULL;
    return !ends_as_number || (labelled && (!has_decimals || first_digit - cell > 3));
}

/* The line without its comment, its quotes, and the empty cells that spreadsheets add. */
static char *cell_of(char *line)
{
    make_plain(line);
    size_t length = strlen(line);
    while (length > 0 && is_one_of(line[length - 1], ",; "))
        line[--length] = '\0';
    line = unquote(line);
    if (marks_missing_value(line))
        return line;
    if (*line == '%')
        *line = '\0';
    return unquote(split(&line, "#"));
}

static supra_status read_cell(const char *cell, struct axis *axis)
{
    double value = 0;
    if (strpbrk(cell, ",; ") && starts_as_number(cell))
        return FAIL(SUPRA_ERROR_ARGUMENT,
                    "\"%s\" has several cells or a decimal comma; write one number a line, with a "
                    "point for decimals",
                    shown(cell).text);
    TRY(number_read(cell, &value));
    return axis_append(axis, value);
}

static supra_status check_repeats(const char *path, const struct axis *axis,
                                  const struct axis *lines)
{
    double repeat = 0;
    const supra_status status = axis_check_distinct(axis, &repeat);
    for (size_t i = lines->count; status == SUPRA_ERROR_ARGUMENT && i-- > 0;)
        if (axis->values[i] == repeat)
            return fail_at(status, path, (size_t)lines->values[i]);
    return status;
}

/* `lines` receives the line of each value. */
static supra_status read_lines(char *text, const char *path, struct axis *axis, struct axis *lines)
{
    for (size_t line = 1; text; line++) {
        const char *cell = cell_of(split(&text, "\n"));
        if (!*cell)
            continue;
        if (axis->count == 0 && is_heading(cell)) {
            /* With a digit in it, or in another script, it might have been meant as a value. */
            if (strpbrk(cell, DIGITS) || !strpbrk(cell, LETTERS "-="))
                format_c(axis->remark, sizeof axis->remark,
                         "line %zu of its file, \"%s\", is read as a heading", line,
                         shown(cell).text);
            continue;
        }
        const supra_status status = read_cell(cell, axis);
        if (status != SUPRA_OK)
            return fail_at(status, path, line);
        TRY(axis_append(lines, (double)line));
    }
    if (axis->count == 0)
        return FAIL(SUPRA_ERROR_ARGUMENT, "\"%s\" holds no column of numbers; write one a line",
                    shown(path).text);
    return check_repeats(path, axis, lines);
}

supra_status axis_read_column(const char *path, struct axis *axis)
{
    char *text = NULL;
    TRY(text_file_read(path, &text));
    struct axis lines = {0};
    const supra_status status = read_lines(text, path, axis, &lines);
    axis_free(&lines);
    free(text);
    return status;
}
