/* The commands of the program. Each returns its exit status. */
#ifndef BIFMAP_CLI_COMMANDS_H
#define BIFMAP_CLI_COMMANDS_H

#include "base/files.h"
#include "cli/arguments.h"
#include "model/loading/model.h"
#include "run/account.h"

typedef enum exit_status { STATUS_FINISHED, STATUS_INCOMPLETE, STATUS_BAD_INPUT } exit_status;

exit_status command_run(const arguments *given);
exit_status command_models(const arguments *given);
exit_status command_new(const arguments *given);
exit_status command_check(const arguments *given);
exit_status command_build(const arguments *given);

/* A model named on the command line. `source` is the file that it was found in. */
model *load_named_model(const char *reference, file_path *source, failure *why);
/* False, with a message, if memory runs out. */
bool print_account(const account *all);
/* Prints the message, and returns the status that goes with it. */
exit_status report_failure(const failure *why);

#endif
