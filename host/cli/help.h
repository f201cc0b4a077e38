/* The help, and the texts that it shares with the manual. */
#ifndef SUPRA_CLI_HELP_H
#define SUPRA_CLI_HELP_H

#include "cli/commands.h"

void print_overview(void);
void print_command_help(const struct command *command);

/* "supra show FILE [options]", for the caller to free. */
char *command_usage(const struct command *command);

struct definition {
    const char *term, *meaning;
};

extern const char program_summary[], option_rules[];

/* Each ends with {0}. */
extern const struct definition axis_forms[], exit_meanings[];

#endif
