/* What can be learnt from a shared library's bytes, before any of its code runs. */
#ifndef BIFMAP_LOADING_SYMBOLS_H
#define BIFMAP_LOADING_SYMBOLS_H

#include "base/text.h"

/* dlopen crashes on a library that was cut short. */
bool library_truncated(const text *bytes);

/* A global that the library defines and uses, but for which the loader would give it this process's
 * own of that name, such as the C library's `daylight`. It points into `bytes`. NULL if there is
 * none, and "" if the library has lost the tables that would tell. */
const char *library_captured_symbol(const text *bytes);

/* Whether it may look for other files beside its own, so that a copy elsewhere would not work. */
bool library_knows_its_place(const text *bytes);

#endif
