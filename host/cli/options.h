/* All the options of a command: its own, then the library's parameters that it takes. */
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
bool options_start_section(const struct option_list *list, size_t index);

/* The option's one-letter form, or 0. */
char option_letter(const struct command_option *option);

/* New strings for the help and the manual, for the caller to free. */
char *option_spelling(const struct command_option *option); /* "-o, --output FILE" */
char *option_choices(const struct command_option *option);  /* "auto, group, lanes" */
char *option_meaning(const struct command_option *option);  /* help, choices and default */

/* The command's own default: the library has none. */
const char *default_output(supra_kind kind);

#endif
