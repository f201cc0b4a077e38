/* Checks on the files that a picture leaves. */
#ifndef SUPRA_TESTS_PLOT_FILES_H
#define SUPRA_TESTS_PLOT_FILES_H

#include "cli/checks.h"

#include <stdbool.h>
#include <unistd.h>

static inline bool file_holds(const char *path, const char *part)
{
    char *text = read_file(path, NULL);
    const bool found = strstr(text, part) != NULL;
    free(text);
    return found;
}

#endif
