#include "base/names.h"
#include "cli/commands.h"
#include "output/viewers.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct command {
    const char *name, *usage, *purpose, *details;
    unsigned options;
    size_t least_operands, most_operands;
    exit_status (*perform)(const arguments *given);
} command;

static const command commands[] = {
    {"run", "FILE... [options]", "carry out the analyses in run files",
     "  --out DIR         where results go (default: results/<run file's name>);\n"
     "                    with several files, their parent folder\n"
     "  --set NAME=VALUE  override a parameter, a size, or a variable of the start\n"
     "  --threads N       how many to use (default: OMP_NUM_THREADS, or all processors)\n"
     "  --no-figures      write no figures, and no gnuplot scripts\n"
     "  --json            print summary.json instead of the table\n"
     "  --quiet           print no table and no progress\n"
     "  --verbose         print on stderr each branch's and curve's steps, rejections,\n"
     "                    Newton iterations and time\n\n"
     "Exit status: 0, finished; 1, something could not be computed, and the rest is saved;\n"
     "2, bad input, and nothing is written.\n",
     OPTION_OUT | OPTION_SET | OPTION_THREADS | OPTION_NO_FIGURES | OPTION_JSON | OPTION_QUIET |
         OPTION_VERBOSE,
     1, SIZE_MAX, command_run},
    {"models", "[NAME]", "list the models, or show one",
     "Models are looked for on BIFMAP_PLUGIN_PATH, then among the bundled ones.\n"
     "NAME may also be the path of a model file.\n",
     0, 0, 1, command_models},
    {"new", "NAME [--c]", "write a commented model and run file that work as they are",
     "Writes NAME.yaml and NAME-run.yaml, and replaces nothing.\n\n"
     "  --c  write the model in C, as NAME.c\n",
     OPTION_C, 1, 1, command_new},
    {"check", "FILE...", "validate a run file, model or plugin, and test its derivatives",
     "The derivatives are compared with finite differences at points near the start.\n", 0, 1,
     SIZE_MAX, command_check},
    {"build", "MODEL [-o FILE.so]", "compile equations (.yaml) or C (.c) to a plugin",
     "  -o FILE.so  the plugin to write (default: the model's name, in this folder)\n"
     "  -o FILE.c   write the generated C source instead\n"
     "  --quiet     print nothing but errors\n\n"
     "The compiler is cc, or the one named in CC.\n",
     OPTION_OUT | OPTION_QUIET, 1, 1, command_build}};

exit_status report_failure(const failure *why) {
    fprintf(stderr, "%s%s\n", why->kind == FAILURE_INPUT ? "" : "bifmap: ", why->message);
    return why->kind == FAILURE_INPUT ? STATUS_BAD_INPUT : STATUS_INCOMPLETE;
}

bool print_account(const account *all) {
    text printed = {0};
    terminal_text(all, &printed);
    const bool whole = !printed.failed;
    fputs(whole ? text_string(&printed) : "bifmap: out of memory\n", whole ? stdout : stderr);
    text_free(&printed);
    return whole;
}

static void print_help(FILE *to) {
    fputs("bifmap finds the bifurcations of discrete-time maps.\n\n", to);
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        fprintf(to, "  bifmap %-6s %-19s %s\n", commands[i].name, commands[i].usage,
                commands[i].purpose);
    fputs("\n'bifmap COMMAND --help' tells more; 'bifmap --version' gives the version.\n", to);
}

static exit_status perform(const command *chosen, size_t count, char *const *words) {
    arena memory = {0};
    arguments given;
    failure why;
    exit_status status = STATUS_FINISHED;
    if (!arguments_parse(count, words, chosen->options, &memory, &given, &why))
        status = report_failure(&why);
    else if (given.given & OPTION_HELP)
        printf("bifmap %s %s\n  %s\n\n%s", chosen->name, chosen->usage, chosen->purpose,
               chosen->details);
    else if (given.operand_count < chosen->least_operands ||
             given.operand_count > chosen->most_operands) {
        fprintf(stderr, "bifmap: too %s arguments; write 'bifmap %s %s'\n",
                given.operand_count < chosen->least_operands ? "few" : "many", chosen->name,
                chosen->usage);
        status = STATUS_BAD_INPUT;
    } else
        status = chosen->perform(&given);
    arena_free(&memory);
    return status;
}

static exit_status dispatch(size_t count, char *const *words) {
    if (!count) {
        print_help(stderr);
        return STATUS_BAD_INPUT;
    }
    if (!strcmp(words[0], "--help") || !strcmp(words[0], "-h") || !strcmp(words[0], "help")) {
        print_help(stdout);
        return STATUS_FINISHED;
    }
    if (!strcmp(words[0], "--version")) {
        puts("bifmap " BIFMAP_VERSION);
        return STATUS_FINISHED;
    }
    const char *names[COUNT_OF(commands)];
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        if (strcmp(words[0], commands[i].name) == 0)
            return perform(&commands[i], count - 1, words + 1);
        names[i] = commands[i].name;
    }
    fprintf(stderr, "bifmap: there is no command '%.80s'; %s\n", words[0],
            name_advice(words[0], names, COUNT_OF(names)).text);
    return STATUS_BAD_INPUT;
}

int main(int argc, char **argv) {
    signal(SIGCHLD, SIG_DFL); /* if our parent ignored it, we could learn no child's status */
    /* For the BLAS of large models. Its threads slow them, and change their rounding. */
    setenv("OPENBLAS_NUM_THREADS", "1", 0);
    const exit_status status = dispatch(argc > 0 ? (size_t)argc - 1 : 0, argv + 1);
    if ((fflush(stdout) == 0 && !ferror(stdout)) || status != STATUS_FINISHED)
        return (int)status;
    fputs("bifmap: cannot write to standard output\n", stderr);
    return STATUS_INCOMPLETE;
}
