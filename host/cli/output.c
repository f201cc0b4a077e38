#include "cli/output.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

static _Atomic enum output_level limit = OUTPUT_ALL;
static int write_error;   /* errno of the first failed write to stdout */
static bool status_shown; /* guarded by the lock of stderr */

/* The bytes of the printable UTF-8 character at `text`, or 0. */
static size_t printable_length(const unsigned char *text)
{
    static const unsigned long least[] = {0, 0, 0xa0, 0x800, 0x10000}; /* 0x80 … 0x9f control */
    if (text[0] < 0x80)
        return text[0] == '\n' || (text[0] >= ' ' && text[0] != 0x7f);
    if (text[0] < 0xc0 || text[0] > 0xf4)
        return 0;
    const size_t length = text[0] < 0xe0 ? 2 : text[0] < 0xf0 ? 3 : 4;
    unsigned long code = text[0] & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((text[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (text[i] & 0x3fU);
    }
    const bool reorders = (code >= 0x202a && code <= 0x202e) || (code >= 0x2066 && code <= 0x2069);
    const bool surrogate = code >= 0xd800 && code <= 0xdfff;
    return code < least[length] || code > 0x10ffff || reorders || surrogate ? 0 : length;
}

static char *printable_string(const char *format, va_list arguments)
{
    char *text = string_of_list(format, arguments);
    for (char *next = text; *next;) {
        const size_t length = printable_length((const unsigned char *)next);
        if (length == 0)
            *next = *next == '\t' ? ' ' : '?';
        next += length ? length : 1;
    }
    return text;
}

static void note_write(int outcome)
{
    if (outcome == EOF && !write_error)
        write_error = errno ? errno : EIO;
}

void print(const char *format, ...)
{
    if (limit != OUTPUT_ALL || write_error)
        return;
    va_list arguments;
    va_start(arguments, format);
    char *text = printable_string(format, arguments);
    va_end(arguments);
    print_status("");
    note_write(fputs(text, stdout));
    free(text);
}

bool output_failed(void)
{
    return write_error != 0;
}

void print_csv_text(const char *text)
{
    const char first = text[strspn(text, " \t\r\n")];
    const bool is_formula = first && strchr("=+-@", first);
    if (!is_formula && !strpbrk(text, ",;\"\n")) {
        print("%s", text);
        return;
    }
    print("\"%s", is_formula ? "'" : "");
    for (const char *quote; (quote = strchr(text, '"')); text = quote + 1)
        print("%.*s\"\"", (int)(quote - text), text);
    print("%s\"", text);
}

void print_status(const char *line)
{
    flockfile(stderr);
    if (limit == OUTPUT_ALL && (*line || status_shown))
        (void)fprintf(stderr, "\r%s\033[K", line);
    status_shown = *line != '\0';
    funlockfile(stderr);
}

/* The signal thread prints too. It must not wait for a stdout that is stuck on a full pipe. */
static void flush_stdout_if_free(void)
{
    if (ftrylockfile(stdout) == 0) {
        note_write(fflush(stdout));
        funlockfile(stdout);
    }
}

static void print_message(const char *prefix, const char *format, va_list arguments)
{
    char *text = printable_string(format, arguments);
    flush_stdout_if_free();
    flockfile(stderr);
    print_status("");
    (void)fprintf(stderr, "%s%s\n", prefix, text);
    funlockfile(stderr);
    free(text);
}

#define DEFINE_MESSAGE(function, prefix, last_level)  \
    void function(const char *format, ...)            \
    {                                                 \
        va_list arguments;                            \
        va_start(arguments, format);                  \
        if (limit <= (last_level))                    \
            print_message(prefix, format, arguments); \
        va_end(arguments);                            \
    }
DEFINE_MESSAGE(print_note, "", OUTPUT_ALL)
DEFINE_MESSAGE(print_warning, "supra: warning: ", OUTPUT_ALL)
DEFINE_MESSAGE(print_error, "supra: error: ", OUTPUT_ERRORS)

int exit_code_of(supra_status status)
{
    if (status == SUPRA_OK)
        return EXIT_DONE;
    print_error("%s", supra_last_error());
    const bool misuse = status == SUPRA_ERROR_ARGUMENT || status == SUPRA_ERROR_EXISTS;
    return misuse ? EXIT_USAGE : EXIT_FAILED;
}

void output_limit(enum output_level level)
{
    limit = level;
}

int output_finish(int exit_code)
{
    note_write(fflush(stdout));
    if (!write_error && ferror(stdout))
        write_error = EIO;
    if (!write_error)
        return exit_code;
    if (write_error == EPIPE) /* the reader has seen enough, as `head` does */
        return exit_code == EXIT_DONE ? EXIT_SIGNAL_BASE + SIGPIPE : exit_code;
    return run_error("cannot write to standard output: %s; what was printed is incomplete",
                     strerror(write_error));
}

size_t terminal_columns(int descriptor)
{
    const char *terminal = getenv("TERM");
    if (!isatty(descriptor) || (terminal && strcmp(terminal, "dumb") == 0))
        return 0;
    struct winsize size;
    return ioctl(descriptor, TIOCGWINSZ, &size) == 0 && size.ws_col ? size.ws_col : 80;
}
