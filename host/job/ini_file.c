/* Left alone, inih splits or drops the end of a long line, cuts a heading at 49 bytes, ignores what
 * follows it, is silent about a section without keys, joins an indented key to the value above, and
 * finds comments inside quotes. Only some builds of it can be told otherwise, and then for the
 * whole process. So it is handed one line at a time, trimmed and without its comment. */
#include "job/ini_file.h"

#include "job/text_file.h"
#include "job/words.h"

#include <ini.h>

#include <locale.h>
#include <stdlib.h>
#include <string.h>
#ifdef __APPLE__
#include <xlocale.h>
#endif

struct reading {
    ini_line_fn take;
    void *user;
    struct ini_line line;
    const char *unread; /* the line, until inih has fetched it */
    supra_status status;
};

/* ---- Keys ------------------------------------------------------------------------------------ */

static char *hand_line(char *buffer, int size, void *stream)
{
    struct reading *reading = stream;
    const char *text = reading->unread;
    const size_t longest = (size_t)size - sizeof "\r\n";
    reading->unread = NULL;
    if (!text)
        return NULL;
    if (strlen(text) <= longest)
        return memcpy(buffer, text, strlen(text) + 1);
    reading->status = FAIL(SUPRA_ERROR_ARGUMENT,
                           "the line has %zu bytes, past the limit of %zu; shorten it, or move a "
                           "list into a file and write @FILE",
                           strlen(text), longest);
    return NULL;
}

static int take_key(void *user, const char *section, const char *key, const char *value)
{
    (void)section;
    struct reading *reading = user;
    if (!value)
        return 0; /* some builds pass on a line that has no = */
    reading->line.key = strdup(key);
    reading->line.value = strdup(value);
    if (reading->line.key && reading->line.value)
        reading->status = reading->take(reading->user, &reading->line);
    else
        reading->status = FAIL_MEMORY();
    free(reading->line.key);
    free(reading->line.value);
    return 1;
}

static supra_status read_key(struct reading *reading, const char *text)
{
    if (strstr(text, " ;") || strstr(text, "\t;") || strstr(text, "\f;") || strstr(text, "\v;"))
        return FAIL(SUPRA_ERROR_ARGUMENT,
                    "a ; after a space starts a comment, even in quotes; take the space out");
    reading->unread = text;
    if (ini_parse_stream(hand_line, reading, take_key, reading) != 0)
        return FAIL(SUPRA_ERROR_ARGUMENT,
                    "\"%s\" is not a key with a value; write KEY = VALUE on one line, a [JOB] "
                    "heading, or a comment after #",
                    shown(text).text);
    return reading->status;
}

/* ---- Lines ----------------------------------------------------------------------------------- */

static supra_status read_heading(struct reading *reading, char *text)
{
    char *end = strchr(text, ']');
    if (!end || end[1])
        return FAIL(SUPRA_ERROR_ARGUMENT,
                    "\"%s\" is not a heading; write [JOB] on a line of its own", shown(text).text);
    *end = '\0';
    reading->line.heading = unquote(text + 1);
    return reading->take(reading->user, &reading->line);
}

/* A comment starts a line, or follows a heading or a space. Brackets and quotes hide it. */
static char *find_comment(char *text)
{
    char *at = text + (*text == '[' ? strcspn(text, "]") : 0);
    for (; *at; at++) {
        const bool starts_word = at == text || is_one_of(at[-1], " \t\f\v");
        if (is_one_of(*at, ";#") && (starts_word || (*text == '[' && at[-1] == ']')))
            break;
        const size_t quoted = starts_word || is_one_of(at[-1], "=:@") ? quotation_length(at) : 0;
        at += quoted ? quoted - 1 : 0;
    }
    return at;
}

static supra_status read_line(struct reading *reading, char *line)
{
    reading->line.comment = find_comment(line);
    char *copy = strndup(line, (size_t)(reading->line.comment - line));
    if (!copy)
        return FAIL_MEMORY();
    char *text = trim(copy);
    supra_status status = SUPRA_OK;
    if (!is_utf8(text))
        status = FAIL(SUPRA_ERROR_ARGUMENT,
                      "a character is in an unknown code page; save the file as UTF-8");
    else if (*text)
        status = *text == '[' ? read_heading(reading, text) : read_key(reading, text);
    free(copy);
    return status;
}

static supra_status read_lines(char *text, const char *path, ini_line_fn take, void *user)
{
    for (size_t number = 1; text; number++) {
        struct reading reading = {.take = take, .user = user, .line = {.number = number}};
        const supra_status status = read_line(&reading, trim(split(&text, "\n")));
        if (status != SUPRA_OK)
            return fail_at(status, path, number);
    }
    return SUPRA_OK;
}

/* inih trims with isspace, which in some locales takes bytes out of UTF-8 characters. */
static supra_status read_in_c_locale(char *text, const char *path, ini_line_fn take, void *user)
{
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!plain)
        return FAIL_MEMORY();
    locale_t before = uselocale(plain);
    const supra_status status = read_lines(text, path, take, user);
    uselocale(before);
    freelocale(plain);
    return status;
}

supra_status ini_file_read(const char *path, ini_line_fn take, void *user)
{
    char *text = NULL;
    TRY(text_file_read(path, &text));
    const supra_status status = read_in_c_locale(text, path, take, user);
    free(text);
    return status;
}
