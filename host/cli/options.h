/* All the options of a command: the library's parameters that it takes, then its own. */
#ifndef SUPRA_CLI_OPTIONS_H
#define SUPRA_CLI_OPTIONS_H

#include "cli/commands.h"

struct option_list {
    struct command_option *items; /* each has a section, and those of one section stand together */
    size_t count;
    supra_info **descriptions; /* which the items borrow from */
    size_t description_count;
};

struct option_list options_of(const struct command *command);
void options_free(struct option_list *list);

const struct command_option *options_find(const struct option_list *list, const char *name);

/* The option's one-letter form, or 0. */
char option_letter(const struct command_option *option);

#endif
