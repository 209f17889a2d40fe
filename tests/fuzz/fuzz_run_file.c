/* The input is a run file. Nothing is compiled or opened: its model is only turned into C, and its
 * other sections are read against a fixed one. */
#include "analyses.h"
#include "model/equations/generate.h"
#include "run/fields.h"
#include "run/models/models.h"
#include "run/sections.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static int map(const double *x, const double *p, double *next) {
    next[0] = next[1] = p[0] * x[0];
    return BIFMAP_EVALUATED;
}

static const char *const variables[] = {"x", "y"};
static const char *const parameters[] = {"r",     "a",  "b",     "c",    "d",    "h",
                                         "delta", "mu", "alpha", "beta", "gamma"};
static const double defaults[COUNT_OF(parameters)] = {2};
static const bifmap_plugin fixed = {BIFMAP_PLUGIN_HEADER,
                                    .name = "fixed",
                                    .variable_count = 2,
                                    .variable_names = variables,
                                    .parameter_count = COUNT_OF(parameters),
                                    .parameter_names = parameters,
                                    .parameter_defaults = defaults,
                                    .map = map};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    text bytes = {0}, source = {0};
    text_append(&bytes, (const char *)data, size);
    failure why;
    run asked = {.file = "fuzz.yaml", .owned = model_adopt(&fixed, &why)};
    asked.loaded = asked.owned;
    const entry *root = document_parse(&bytes, asked.file, &asked.memory, &why);
    const entry *given = field(root, "model");
    equations typed;
    if (given && model_read_equations(given, &asked.memory, &typed, &why))
        generate_plugin(&typed, PLUGIN_HOSTED, &source, &why);
    asked.root = root;
    if (root && sections_find(analyses, &asked, &why))
        run_interpret((overrides){0}, &asked, &why);
    run_free(&asked);
    text_free(&source);
    text_free(&bytes);
    return 0;
}
