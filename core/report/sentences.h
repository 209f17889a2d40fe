/* The parts that the findings' sentences are made of, as HTML. */
#ifndef BIFMAP_REPORT_SENTENCES_H
#define BIFMAP_REPORT_SENTENCES_H

#include "analysis/results.h"
#include "report/words.h"

/* core/run has functions of these names. */
#define say_number report_say_number
#define say_count report_say_count
#define say_between report_say_between
#define say_range report_say_range
#define say_state report_say_state
#define say_cycle report_say_cycle
#define say_share report_say_share

/* "no", "one" and so on to "nine", and then digits. */
phrase say_number(size_t count);
/* "one fold", or "12 folds". */
void say_count(text *out, size_t count, const char *one, const char *many);
/* What stands before item `index` of `count`: nothing, a comma, or "and". */
const char *say_between(size_t index, size_t count);
/* "r from 2 to 4". */
void say_range(text *out, const char *name, double lower, double upper);
void say_state(text *out, const bifmap_plugin *plugin, const double *state);
/* "fixed point", or "cycle of period 4". */
phrase say_cycle(size_t period);
/* A part as a percentage, which is 0 or 100 only if it is exactly. */
phrase say_share(size_t part, size_t whole);

/* Each adds the paragraphs of the analyses that were asked for. */
void findings_of_diagram(const results *all, text *out);
void findings_of_simulations(const results *all, text *out);

#endif
