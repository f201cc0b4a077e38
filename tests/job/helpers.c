#include "job/helpers.h"

#include <iconv.h>

void assert_refused(supra_status status, const char *part)
{
    require(status == SUPRA_ERROR_ARGUMENT, "status %d, not a refusal with \"%s\"", status, part);
    assert_contains(supra_last_error(), part);
    assert_contains(supra_last_error(), "; ");
    assert_null(strchr(supra_last_error(), '\n'));
}

const struct job_spec *spec_of(supra_job *job)
{
    const struct job_spec *spec = NULL;
    assert_ok(job_spec(job, &spec));
    return spec;
}

/* A constant of the drive takes any sign and size, in any order. */
static supra_status set_axis(supra_job *job, const char *text)
{
    char definition[512];
    format_c(definition, sizeof definition, "k=%s", text);
    return supra_job_set(job, "param", definition);
}

void assert_axis(const char *text, const double *expected, size_t count)
{
    supra_job *job = JOB(SUPRA_MAP, "drive", "k*t", "omega", "1", "amplitude", "1");
    assert_ok(set_axis(job, text));
    const struct job_spec *spec = spec_of(job);
    require(spec->chain_count == count, "%s has %d values", text, (int)spec->chain_count);
    for (size_t i = 0; i < count; i++) {
        struct chain chain;
        job_chain(spec, i, &chain);
        const double value = chain.constants[0];
        require(value == expected[i] && !signbit(value) == !signbit(expected[i]),
                "value %zu of %s is %.17g, not %.17g", i, text, value, expected[i]);
    }
    supra_job_destroy(job);
}

void assert_axis_refused(const char *text, const char *part)
{
    supra_job *job = NULL;
    assert_ok(supra_job_create(SUPRA_MAP, &job));
    assert_refused(set_axis(job, text), part);
    supra_job_destroy(job);
}

static void add_line(struct listing *listing, const char *key, char mark, const char *value)
{
    const size_t length = strlen(listing->text), room = sizeof listing->text - length;
    assert_in_range(format_c(listing->text + length, room, "%s%c%s\n", key, mark, value), 1,
                    room - 1);
}

static void keep_message(void *user, supra_level level, const char *text)
{
    add_line(user, level == SUPRA_WARNING ? "warning" : "note", ' ', text);
}

const char *messages_of(supra_job *job)
{
    static struct listing messages;
    messages.text[0] = '\0';
    supra_job_on_message(job, keep_message, &messages);
    assert_ok(supra_job_check(job));
    job_warn(job);
    return messages.text;
}

struct listing identity_of(supra_job *job)
{
    supra_info *identity = NULL;
    assert_ok(supra_job_check(job));
    assert_ok(job_identity(job, &identity));
    struct listing listing = {""};
    for (size_t i = 0; i < supra_info_count(identity); i++)
        add_line(&listing, supra_info_key(identity, i), '=', supra_info_value(identity, i));
    supra_info_destroy(identity);
    return listing;
}

size_t random_below(uint64_t *seed, size_t limit)
{
    return (size_t)(random_next(seed) % limit);
}

void write_text(const char *path, const char *text)
{
    write_file(path, text, strlen(text));
}

void write_as_saved(const char *path, const char *text, uint64_t *seed)
{
    static const char *const encodings[] = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE",
                                            "UTF-32BE"};
    static const char *const marks[] = {"", "\ufeff"}, *const ends[] = {"\n", "\r\n", "\r"};
    const char *end = PICK(seed, ends);
    struct text lines = {0};
    text_add(&lines, "%s", PICK(seed, marks));
    for (; *text; text++)
        text_add(&lines, "%s", *text == '\n' ? end : (char[]){*text, '\0'});
    assert_false(lines.failed);

    char encoded[16384], *in = lines.bytes, *out = encoded;
    size_t room = sizeof encoded;
    iconv_t converter = iconv_open(PICK(seed, encodings), "UTF-8");
    assert_int_not_equal((intptr_t)converter, -1);
    assert_int_equal(iconv(converter, &in, &lines.length, &out, &room), 0);
    iconv_close(converter);
    write_file(path, encoded, sizeof encoded - room);
    free(lines.bytes);
}
