/* Running programs as a user would. Their output goes through files in the working folder. */
#ifndef SUPRA_TESTS_PROCESS_H
#define SUPRA_TESTS_PROCESS_H

#include <sys/types.h>

#define SUPRA_PROGRAM (BUILD_DIR "/supra")

struct process {
    pid_t id;
    int exit_code;   /* 128 + n after signal n */
    char *out, *err; /* set by process_wait */
};

/* `arguments` ends with NULL, and its first is looked up in PATH. Use `env` to set variables. */
struct process process_start(const char *const *arguments);
void process_wait(struct process *process);
struct process process_run(const char *const *arguments);
void process_free(struct process *process);

#define ARGUMENTS(...) ((const char *const[]){__VA_ARGS__, NULL})
#define RUN_SUPRA(...) process_run(ARGUMENTS(SUPRA_PROGRAM, __VA_ARGS__))

#endif
