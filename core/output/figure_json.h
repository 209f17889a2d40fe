/* Figures for the viewers that are not written in C: JSON, whose columns lie in a block of bytes.
 * docs/library.md has the form. */
#ifndef BIFMAP_OUTPUT_FIGURE_JSON_H
#define BIFMAP_OUTPUT_FIGURE_JSON_H

#include "run/json.h"
#include "run/publication.h"

/* Starts zeroed. */
typedef struct figure_data {
    text json, columns;
} figure_data;

/* Every figure, with all points and every quantity that a reader may ask for. False if memory has
 * run out. */
bool figure_data_of_all(publication *all, figure_data *out);
/* One figure with its own quantities and its details, without cells, and thinned to a few
 * megabytes. It takes over `frames`, which become the key of that name. */
bool figure_data_close_up(publication *all, const figure *of, json_t *frames, figure_data *out);
void figure_data_free(figure_data *data);

#endif
