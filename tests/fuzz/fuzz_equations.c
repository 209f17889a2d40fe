/* The input is a model: lines of a section's number, a left side, a colon and a right side.
 * Whatever parses is also turned into C. */
#include <string.h>

#include "model/equations/generate.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

enum { MOST_LINES = 16 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    text typed = {0}, source = {0};
    text_append(&typed, (const char *)data, size);
    text_append(&typed, "\n", 1);
    char *lines[MOST_LINES];
    size_t count = 0, total = 0;
    for (char *rest = typed.items; rest && count < MOST_LINES;)
        lines[count++] = strsep(&rest, "\n");
    formula formulas[MOST_LINES];
    equations fuzzed = {.name = "fuzz", .formulas = formulas};
    for (int which = 0; which < SECTIONS; which++)
        for (size_t i = 0; i < count; i++) {
            char *colon = lines[i][0] == '0' + which ? strchr(lines[i], ':') : NULL;
            if (!colon)
                continue;
            *colon = 0;
            formulas[total++] = (formula){lines[i] + 1, colon + 1, {"f", 1, 1}, {"f", 1, 9}};
            fuzzed.counts[which]++;
        }
    failure why;
    if (fuzzed.counts[SECTION_EQUATIONS])
        generate_plugin(&fuzzed, PLUGIN_HOSTED, &source, &why);
    text_free(&source);
    text_free(&typed);
    return 0;
}
