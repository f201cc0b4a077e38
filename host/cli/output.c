#include "cli/output.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

static _Atomic bool muted;
static _Atomic int write_error; /* errno of the first failed write to stdout */
static bool status_shown;       /* guarded by the lock of stderr */

/* A result file must not get the number of a closed stream, and with it our text. The stand-in is
 * read-only, so that writes still fail. */
void output_start(void)
{
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
        if (fcntl(stream, F_GETFD) < 0)
            (void)open("/dev/null", O_RDONLY);
}

static char *made_printable(char *text)
{
    for (char *next = text; *next;) {
        const size_t length = *next == '\n' ? 1 : printable_length(next);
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
    if (muted || write_error)
        return;
    va_list arguments;
    va_start(arguments, format);
    char *text = made_printable(string_of_list(format, arguments));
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
    if (!muted && (*line || status_shown)) {
        char *text = made_printable(string_of("%s", line));
        (void)fprintf(stderr, "\r%s\033[K", text);
        free(text);
    }
    status_shown = *line != '\0';
    funlockfile(stderr);
}

/* The signal thread prints too. It must not wait for a stdout that is stuck on a full pipe. */
void output_flush(void)
{
    if (ftrylockfile(stdout) == 0) {
        note_write(fflush(stdout));
        funlockfile(stdout);
    }
}

static void print_message(const char *prefix, const char *format, va_list arguments)
{
    char *text = made_printable(string_of_list(format, arguments));
    output_flush();
    flockfile(stderr);
    print_status("");
    (void)fprintf(stderr, "%s%s\n", prefix, text);
    funlockfile(stderr);
    free(text);
}

#define DEFINE_MESSAGE(function, prefix)              \
    void function(const char *format, ...)            \
    {                                                 \
        va_list arguments;                            \
        va_start(arguments, format);                  \
        if (!muted)                                   \
            print_message(prefix, format, arguments); \
        va_end(arguments);                            \
    }
DEFINE_MESSAGE(print_note, "")
DEFINE_MESSAGE(print_warning, "supra: warning: ")
DEFINE_MESSAGE(print_error, "supra: error: ")

int exit_code_of(supra_status status)
{
    if (status == SUPRA_OK)
        return EXIT_DONE;
    print_error("%s", supra_last_error());
    const bool misuse = status == SUPRA_ERROR_ARGUMENT || status == SUPRA_ERROR_EXISTS;
    return misuse ? EXIT_USAGE : EXIT_FAILED;
}

void output_mute(void)
{
    muted = true;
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
