#include "base/process.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { KEPT_OUTPUT_BYTES = 1500 };

static void collect(int from, text *output) {
    char block[512];
    for (;;) {
        const ssize_t count = read(from, block, sizeof block);
        if (count == 0 || (count < 0 && errno != EINTR))
            break;
        if (count > 0 && output->count < KEPT_OUTPUT_BYTES)
            text_append(output, block, (size_t)count);
    }
    while (output->count && output->items[output->count - 1] == '\n')
        output->items[--output->count] = '\0';
}

process_outcome process_observe(const char *const *arguments, const char *folder, text *output) {
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0) {
        text_add(output, strerror(errno));
        return PROCESS_FAILED;
    }
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDERR_FILENO);
    if (folder)
        posix_spawn_file_actions_addchdir_np(&actions, folder);

    /* The child would inherit an ignored SIGCHLD, and lose the status of its own children. */
    posix_spawnattr_t attributes;
    sigset_t restored;
    sigemptyset(&restored);
    sigaddset(&restored, SIGCHLD);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigdefault(&attributes, &restored);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGDEF);

    /* posix_spawnp changes nothing, whatever its prototype says. */
    char *const *words = NULL;
    memcpy(&words, &arguments, sizeof words);
    pid_t child = 0;
    const int error = posix_spawnp(&child, arguments[0], &actions, &attributes, words, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    collect(ends[0], output);
    close(ends[0]);
    if (error) {
        text_add(output, strerror(error));
        return error == ENOENT || error == EACCES ? PROCESS_MISSING : PROCESS_FAILED;
    }
    int status = 0;
    while (waitpid(child, &status, 0) < 0)
        if (errno != EINTR)
            return PROCESS_UNKNOWN;
    return WIFEXITED(status) && WEXITSTATUS(status) == 0 ? PROCESS_SUCCEEDED : PROCESS_FAILED;
}

process_outcome process_run(const char *const *arguments, const char *folder, text *output) {
    const process_outcome outcome = process_observe(arguments, folder, output);
    if (outcome != PROCESS_UNKNOWN)
        return outcome;
    text_format(output, "%sits exit status was lost", output->count ? "\n" : "");
    return PROCESS_FAILED;
}
