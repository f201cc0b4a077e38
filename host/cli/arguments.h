/* A command line, checked against its command's description. */
#ifndef SUPRA_CLI_ARGUMENTS_H
#define SUPRA_CLI_ARGUMENTS_H

#include "cli/options.h"

struct setting {
    const struct command_option *option;
    const char *value; /* "true" for a flag */
};

struct arguments {
    const struct command *command;
    const char **operands;
    size_t operand_count;
    struct setting *settings;
    size_t setting_count;
    char *line; /* all of it, quoted for a shell */
    bool wants_help;
    struct option_list options;
};

/* `words` follow the command's name. Prints what is wrong and returns EXIT_USAGE, or EXIT_DONE.
 * Free the arguments either way. */
int arguments_parse(const struct command *command, size_t count, char *const *words,
                    struct arguments *arguments);
void arguments_free(struct arguments *arguments);

/* The value given for an option, or NULL. */
const char *argument_text(const struct arguments *arguments, const char *name);
bool argument_flag(const struct arguments *arguments, const char *name);

/* These leave `*value` alone if the option was not given. They print what is wrong and return
 * EXIT_USAGE, or EXIT_DONE. */
int argument_number(const struct arguments *arguments, const char *name, double least, double most,
                    double *value);
int argument_count(const struct arguments *arguments, const char *name, size_t least, size_t most,
                   size_t *value);

/* Gives the job every library parameter on the line, and the line as its "command". Prints what is
 * wrong and returns the exit code. */
int arguments_apply(const struct arguments *arguments, supra_job *job);

#endif
