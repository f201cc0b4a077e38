#include "support/process.h"

#include "support/testing.h"

#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <sys/wait.h>

extern char **environ;

struct capture_name {
    char path[64];
};

static struct capture_name capture_name(pid_t id, int stream)
{
    struct capture_name name;
    (void)snprintf(name.path, sizeof name.path, ".capture-%ld-%d", (long)id, stream);
    return name;
}

struct process process_start(const char *const *arguments)
{
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, 0, "/dev/null", O_RDONLY, 0);
    const struct capture_name names[] = {capture_name(0, 1), capture_name(0, 2)};
    for (int stream = 1; stream <= 2; stream++)
        posix_spawn_file_actions_addopen(&actions, stream, names[stream - 1].path,
                                         O_WRONLY | O_CREAT | O_TRUNC, 0600);
    struct process process = {0};
    const int error =
        posix_spawnp(&process.id, arguments[0], &actions, NULL, (char *const *)arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    require(error == 0, "cannot start %s: %s", arguments[0], strerror(error));
    for (int stream = 1; stream <= 2; stream++)
        assert_int_equal(rename(names[stream - 1].path, capture_name(process.id, stream).path), 0);
    return process;
}

static char *take_capture(pid_t id, int stream)
{
    const struct capture_name name = capture_name(id, stream);
    char *text = read_file(name.path, NULL);
    assert_int_equal(remove(name.path), 0);
    return text;
}

void process_wait(struct process *process)
{
    int status = 0;
    assert_int_equal(waitpid(process->id, &status, 0), process->id);
    process->exit_code = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
    process->out = take_capture(process->id, 1);
    process->err = take_capture(process->id, 2);
}

struct process process_run(const char *const *arguments)
{
    struct process process = process_start(arguments);
    process_wait(&process);
    return process;
}

void process_free(struct process *process)
{
    free(process->out);
    free(process->err);
    *process = (struct process){0};
}
