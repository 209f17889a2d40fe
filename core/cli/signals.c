#include "cli/signals.h"

#include "base/files.h"
#include "base/memory.h"
#include "cli/commands.h"

#include <signal.h>
#include <stdatomic.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

/* A signal handler can reach nothing but globals. */
static atomic_long interrupted_at;
static file_path crash_message;

static void on_interrupt(int number) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    /* One request often arrives twice, for the process and for its group. */
    const long second = now.tv_sec + 1, first = interrupted_at;
    if (!first)
        interrupted_at = second;
    else if (second > first + 1) {
        signal(number, SIG_DFL);
        raise(number);
    }
}

void signals_catch_interrupts(void) {
    const struct sigaction action = {.sa_handler = on_interrupt, .sa_flags = SA_RESTART};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    signal(SIGXFSZ, SIG_IGN); /* a limit on file size is then an error like a full disk */
}

bool signals_interrupted(void) {
    return interrupted_at != 0;
}

static void on_crash(int number) {
    (void)number;
    const ssize_t written = write(STDERR_FILENO, crash_message.text, strlen(crash_message.text));
    (void)written;
    _exit(STATUS_INCOMPLETE);
}

void signals_blame(const char *model_source) {
    static const int crashes[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGTRAP};
    static char own_stack[1 << 16]; /* for a model that overflows the usual one */
    crash_message =
        path_format("bifmap: crashed while using the model %.3000s; if that is written in "
                    "C, check its array sizes and pointers. Earlier results are unchanged.\n",
                    model_source);
    const stack_t stack = {.ss_sp = own_stack, .ss_size = sizeof own_stack};
    stack_t present;
    if (sigaltstack(NULL, &present) == 0 && (present.ss_flags & SS_DISABLE))
        sigaltstack(&stack, NULL);
    const struct sigaction action = {.sa_handler = on_crash, .sa_flags = SA_ONSTACK};
    for (size_t i = 0; i < COUNT_OF(crashes); i++)
        sigaction(crashes[i], &action, NULL);
}
