/* The files on which a compiled C model depends, and whether they have changed since.
 *
 * A record is a run of terminated strings: the model's folder, and then for each file a hash of its
 * content in 16 hexadecimal digits, followed by its path. */
#ifndef BIFMAP_LOADING_INPUTS_H
#define BIFMAP_LOADING_INPUTS_H

#include "model/loading/compiler.h"

#include <time.h>

/* `hash`, continued with the variables that tell a compiler where to look for files. */
uint64_t inputs_hash_environment(uint64_t hash);

/* Appends the record of the files in `read`, a run of terminated paths, and of the places where a
 * new file would hide one of them. False if one was changed after `began`, or is not there. */
bool inputs_record(const compiler *cc, const char *folder, const text *read, struct timespec began,
                   text *record);

/* Whether the record, from `first` to `end`, holds for the model in `folder`. With `may_be_gone`, a
 * file elsewhere may be missing, as the compiler's own headers are where there is no compiler. */
bool inputs_unchanged(const char *first, const char *end, const char *folder, bool may_be_gone);

#endif
