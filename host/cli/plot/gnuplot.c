/* gnuplot reads the script on its standard input and draws to its standard output. Both are
 * nameless temporary files: it never sees a path, and an interrupted drawing leaves nothing. */
#include "cli/plot/gnuplot.h"

#include "cli/output.h"

#include <errno.h>
#include <libgen.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

enum { EXTENSION_LENGTH = 4 };

/* The scales make text and lines the same size in every format. */
static const struct format {
    const char *extension, *terminal;
    double units_per_inch;
    const char *scales;
} formats[] = {
    {".png", "pngcairo", 180, "fontscale 1.875 linewidth 1.875 pointscale 1.875"},
    {".svg", "svg", 96, "fontscale 1.333"},
    {".pdf", "pdfcairo", 1, "fontscale 0.75 linewidth 1.5 pointscale 0.75"},
};

static const struct format *format_of(const char *path)
{
    const size_t length = strlen(path);
    for (size_t i = 0; length >= EXTENSION_LENGTH && i < LENGTH(formats); i++)
        if (strcasecmp(path + length - EXTENSION_LENGTH, formats[i].extension) == 0)
            return &formats[i];
    return NULL;
}

static bool cannot_write(const char *path)
{
    print_error("cannot write '%s': %s; check its folder and the free space", path,
                strerror(errno));
    return false;
}

bool gnuplot_accepts(const char *path)
{
    if (!format_of(path)) {
        print_error("'%s' names no picture format; end it in .png, .svg or .pdf", path);
        return false;
    }
    char *copy = string_of("%s", path);
    const bool writable = access(dirname(copy), W_OK | X_OK) == 0 || cannot_write(path);
    free(copy);
    return writable;
}

const char *gnuplot_script_path(struct script *script, const char *path)
{
    return script_format(script, "%.*s.gp", (int)(strlen(path) - EXTENSION_LENGTH), path);
}

static const char *last_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

static void write_settings(FILE *file, const struct script *script, const struct format *format)
{
    const int decimals = format->units_per_inch > 1 ? 0 : 2;
    fprintf(file,
            "set encoding utf8\n"
            "set terminal %s size %.*f,%.*f enhanced font \"sans-serif,10\" \\\n"
            "    background \"white\" %s\n"
            "set border linewidth 0.8\n"
            "set tics out nomirror scale 0.5,0.25\n"
            "set grid linetype 1 linewidth 0.6 linecolor \"#E4E4E4\"\n",
            format->terminal, decimals, script->width * format->units_per_inch, decimals,
            script->height * format->units_per_inch, format->scales);
    for (size_t i = 0; i < LINE_COLOURS; i++)
        fprintf(file, "set linetype %zu linecolor \"%s\" linewidth 1.5\n", i + 1, line_colour(i));
    fprintf(file, "set linetype cycle %d\n", LINE_COLOURS);
}

static void write_part(FILE *file, const struct script_part *part)
{
    if (part->size)
        fwrite(part->text, 1, part->size, file);
}

/* A file that takes its name only once it is whole. */
struct draft {
    const char *path;
    char *temporary;
    FILE *file;
};

static bool draft_open(struct draft *draft, const char *path)
{
    const int folder_length = (int)(last_name(path) - path);
    *draft = (struct draft){path, string_of("%.*s.supra-XXXXXX", folder_length, path), NULL};
    const int descriptor = mkstemp(draft->temporary);
    draft->file = descriptor < 0 ? NULL : fdopen(descriptor, "wb");
    if (!draft->file) {
        cannot_write(path);
        if (descriptor >= 0) {
            close(descriptor);
            unlink(draft->temporary);
        }
        free(draft->temporary);
        return false;
    }
    const mode_t mask = umask(0);
    umask(mask);
    fchmod(descriptor, 0666 & ~mask);
    return true;
}

static bool draft_publish(struct draft *draft)
{
    bool done = !ferror(draft->file);
    done = fclose(draft->file) == 0 && done && rename(draft->temporary, draft->path) == 0;
    if (!done) {
        cannot_write(draft->path);
        unlink(draft->temporary);
    }
    free(draft->temporary);
    return done;
}

/* The paths in a kept script start with its own folder, so it runs from anywhere, and no name can
 * begin with the '|', '<' or '$' that gnuplot would take for a command or a table. */
static bool keep(struct script *script, const char *path, const struct format *format)
{
    const char *script_path = gnuplot_script_path(script, path);
    const char *data_path = script_format(script, "%s.dat", script_path);
    const char *data_name = script_bytes(script, last_name(data_path));
    const char *picture_name = script_bytes(script, last_name(path));
    struct draft draft;
    if (!draft_open(&draft, data_path))
        return false;
    write_part(draft.file, &script->data);
    if (!draft_publish(&draft) || !draft_open(&draft, script_path))
        return false;
    fputs("# Made by supra. Give this file to gnuplot to draw the picture again.\n"
          "folder(p) = strstrt(p, \"/\") ? p[1:strstrt(p, \"/\")] . "
          "folder(p[strstrt(p, \"/\") + 1:*]) : \"\"\n"
          "here = (ARG0[1:1] eq \"/\" ? \"\" : \"./\") . folder(ARG0)\n",
          draft.file);
    fprintf(draft.file, "load here . \"%s\"\n\n", data_name);
    write_settings(draft.file, script, format);
    fprintf(draft.file, "set output here . \"%s\"\n\n", picture_name);
    write_part(draft.file, &script->commands);
    return draft_publish(&draft);
}

enum { INPUT, PICTURE, MESSAGES, STREAMS };

/* Returns 0 or an errno. Signals that we block or ignore must work as usual in the child. */
static int start_gnuplot(FILE *const streams[STREAMS], pid_t *child)
{
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    int error = posix_spawn_file_actions_init(&actions);
    if (error)
        return error;
    for (int i = 0; !error && i < STREAMS; i++)
        error = posix_spawn_file_actions_adddup2(&actions, fileno(streams[i]), i);
    if (!error && (error = posix_spawnattr_init(&attributes)) == 0) {
        sigset_t signals;
        sigemptyset(&signals);
        posix_spawnattr_setsigmask(&attributes, &signals);
        sigaddset(&signals, SIGPIPE);
        sigaddset(&signals, SIGINT);
        sigaddset(&signals, SIGTERM);
        posix_spawnattr_setsigdefault(&attributes, &signals);
        posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF);
        /* Named as a file, the input is read in blocks and not byte by byte. */
        char *const arguments[] = {"gnuplot", "--default-settings", "/dev/stdin", NULL};
        error = posix_spawnp(child, arguments[0], &actions, &attributes, arguments, environ);
        posix_spawnattr_destroy(&attributes);
    }
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

/* gnuplot's last line of output holds the cause. */
static char *failure_of(FILE *messages)
{
    char line[200], cause[sizeof line] = "it gave no reason";
    rewind(messages);
    while (fgets(line, sizeof line, messages)) {
        const char *start = line + strspn(line, " \t\n");
        if (*start)
            snprintf(cause, sizeof cause, "%.*s", (int)strcspn(start, "\n"), start);
    }
    return string_of("gnuplot failed (%s); it must be version 5.4 or later, with cairo", cause);
}

/* NULL, or the cause and remedy for the caller to free. */
static char *run_gnuplot(FILE *const streams[STREAMS])
{
    pid_t child = 0;
    int status = 0;
    int error = start_gnuplot(streams, &child);
    while (!error && waitpid(child, &status, 0) < 0)
        error = errno == EINTR ? 0 : errno;
    if (error == ENOENT)
        return string_of("pictures need gnuplot; install it ('sudo apt install gnuplot-nox' or "
                         "'brew install gnuplot'), and draw any result with 'supra plot FILE'");
    if (error)
        return string_of("cannot run gnuplot: %s; check its installation", strerror(error));
    struct stat picture;
    if (status != 0 || fstat(fileno(streams[PICTURE]), &picture) != 0 || picture.st_size == 0)
        return failure_of(streams[MESSAGES]);
    return NULL;
}

static bool publish_picture(FILE *picture, const char *path)
{
    struct draft draft;
    if (!draft_open(&draft, path))
        return false;
    char bytes[BUFSIZ];
    rewind(picture);
    for (size_t size; (size = fread(bytes, 1, sizeof bytes, picture)) > 0;)
        fwrite(bytes, 1, size, draft.file);
    return draft_publish(&draft);
}

static bool write_input(FILE *input, const struct script *script, const struct format *format)
{
    write_part(input, &script->data);
    write_settings(input, script, format);
    write_part(input, &script->commands);
    return fflush(input) == 0 && !ferror(input) && lseek(fileno(input), 0, SEEK_SET) == 0;
}

bool gnuplot_draw(struct script *script, const char *path, unsigned flags)
{
    if (!gnuplot_accepts(path))
        return false;
    const struct format *format = format_of(path);
    if ((flags & DRAW_KEEP_SCRIPT) && !keep(script, path, format))
        return false;

    FILE *const streams[STREAMS] = {tmpfile(), tmpfile(), tmpfile()};
    const bool ready = streams[INPUT] && streams[PICTURE] && streams[MESSAGES] &&
                       write_input(streams[INPUT], script, format);
    char *problem = ready ? run_gnuplot(streams)
                          : string_of("cannot write a temporary file: %s; make room in %s",
                                      strerror(errno), P_tmpdir);
    if (problem)
        (flags & DRAW_OPTIONAL ? print_warning : print_error)("'%s' was not drawn: %s", path,
                                                              problem);
    const bool drawn = !problem && publish_picture(streams[PICTURE], path);
    free(problem);
    for (int i = 0; i < STREAMS; i++)
        if (streams[i])
            fclose(streams[i]);
    return drawn;
}
