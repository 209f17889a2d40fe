/* The `figures` section, validated. It is all zero if the run file has none. */
#ifndef BIFMAP_RUN_FIGURE_SETTINGS_H
#define BIFMAP_RUN_FIGURE_SETTINGS_H

#include "run/state_view.h"

typedef enum figure_format {
    FORMAT_PNG,
    FORMAT_PDF,
    FORMAT_SVG,
    FORMAT_EPS,
    FORMATS
} figure_format;
/* As run files spell them, and as the files' names end. */
static inline const char *format_name(figure_format format) {
    return (const char *const[FORMATS]){"png", "pdf", "svg", "eps"}[format];
}

enum { MAX_SHOWN = 6, MAX_LABEL_BYTES = 200, DEFAULT_RESOLUTION = 240 };
#define MM_PER_INCH 25.4

typedef struct axis_setting {
    const char *name;    /* as the model spells it */
    const char *label;   /* NULL for the name; otherwise UTF-8, with no controls but newlines */
    double lower, upper; /* infinite where the data decide */
    enum { SCALE_USUAL, SCALE_LINEAR, SCALE_LOG } scale;
} axis_setting;

typedef struct figure_settings {
    bool given;
    const axis_setting *axes;
    size_t axis_count;
    quantity shown[MAX_SHOWN];
    size_t shown_count;      /* 0 for the first variables */
    norm_list norms;         /* that `shown` refers to */
    const struct lets *lets; /* likewise; NULL if it names none */
    double width, height;    /* in mm; 0 for each figure's own */
    size_t resolution;       /* in pixels an inch; 0 for the default */
    unsigned formats;        /* a bit for each; 0 for the default */
    bool greyscale;
} figure_settings;

static inline size_t figures_resolution(const figure_settings *settings) {
    return settings->resolution ? settings->resolution : DEFAULT_RESOLUTION;
}

static inline bool figures_want(const figure_settings *settings, figure_format format) {
    return settings->formats ? settings->formats >> format & 1U : format <= FORMAT_PDF;
}

#endif
