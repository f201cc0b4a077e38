/* The commands. Each takes the arguments after its own name and returns the exit code. */
#ifndef SUPRA_CLI_COMMANDS_H
#define SUPRA_CLI_COMMANDS_H

enum exit_code {
    EXIT_DONE = 0,
    EXIT_FAILED = 1,
    EXIT_USAGE = 2,
    EXIT_CHAINS_FAILED = 3,
    EXIT_SIGNAL_BASE = 128
};

#endif
