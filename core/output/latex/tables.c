#include "output/viewers.h"

#include "base/names.h"
#include "output/latex/notation.h"

#include <string.h>

/* A tabular cannot break across pages, nor a number across lines. */
enum { ROWS_ON_PAGE = 36, PROOFS_ON_PAGE = 8, DIGITS_IN_GROUP = 10, MOST_STATE_COLUMNS = 3 };

static void add_name(text *out, const char *typed) {
    const spelling name = name_spelling(typed, strlen(typed));
    const name_parts parts = name_parts_of(name.text);
    text_add(out, "$");
    latex_letters(out, name.text, (size_t)parts.stem_bytes, "\\mathit");
    if (parts.index_bytes) {
        text_add(out, "_{");
        latex_letters(out, parts.index, (size_t)parts.index_bytes, "\\mathrm");
        text_add(out, "}");
    }
    if (*parts.rest)
        latex_letters(out, parts.rest, strlen(parts.rest), "");
    text_add(out, "$");
}

static void add_number(text *out, const char *number, bool breakable) {
    const size_t mantissa = strcspn(number, "e");
    if (!*number)
        return;
    text_add(out, "$");
    for (size_t at = 0; at < mantissa; at += DIGITS_IN_GROUP) {
        text_add(out, at && breakable ? "\\allowbreak " : "");
        text_append(out, number + at,
                    mantissa - at < DIGITS_IN_GROUP ? mantissa - at : DIGITS_IN_GROUP);
    }
    if (number[mantissa])
        text_format(out, "{\\times}10^{%ld}", strtol(number + mantissa + 1, NULL, 10));
    text_add(out, "$");
}

static void add_cell(text *out, number_text number) {
    text_add(out, " & ");
    add_number(out, number.text, false);
}

typedef enum sheet { SHEET_ONE_PARAMETER, SHEET_TWO_PARAMETERS, SHEET_PROOFS, SHEETS } sheet;

static bool is_on(sheet which, const listed_point *point) {
    return which == SHEET_PROOFS ? point->proven.lower != NULL
                                 : (point->codimension == 1) == (which == SHEET_ONE_PARAMETER);
}

static size_t state_columns(const publication *all, sheet which) {
    const size_t n = all->listed.count;
    return which != SHEET_ONE_PARAMETER ? 0 : n < MOST_STATE_COLUMNS ? n : MOST_STATE_COLUMNS;
}

static void begin_table(const publication *all, sheet which, const listed_point *first, text *out) {
    const char *const *names = all->posed.plugin->parameter_names;
    const size_t states = state_columns(all, which);
    text_format(out,
                "\n\\begin{table}[!htbp]\n\\centering\\footnotesize\\setlength{\\tabcolsep}{4pt}\n"
                "\\renewcommand{\\arraystretch}{1.2}\n\\begin{tabular}{lr%s%.*s}\n\\hline\nType & "
                "Period & ",
                which == SHEET_PROOFS           ? "lp{0.55\\linewidth}"
                : which == SHEET_TWO_PARAMETERS ? "lll"
                                                : "ll",
                (int)states, "lll");
    text_add(out, which == SHEET_PROOFS ? "& " : "");
    add_name(out, names[first->varied[0]]);
    if (which == SHEET_TWO_PARAMETERS) {
        text_add(out, " & ");
        add_name(out, names[first->varied[1]]);
    }
    text_add(out, which == SHEET_PROOFS ? "" : " & Error");
    for (size_t i = 0; i < states; i++) {
        text_add(out, " & ");
        add_name(out, all->listed.names[i]);
    }
    text_add(out, " \\\\\n\\hline\n");
}

/* To as many digits as their errors allow. */
static void add_state(const publication *all, const listed_point *point, size_t count, text *out) {
    arena memory = {0};
    const double *values = view_of_state(&all->listed, point->states, &memory),
                 *sizes = point->scale ? view_of_state(&all->listed, point->scale, &memory) : NULL;
    for (size_t i = 0; !memory.failed && i < count; i++)
        add_cell(out,
                 value_within(values[i], sizes ? point->state_error * sizes[i] : 0, USUAL_DIGITS));
    out->failed = out->failed || memory.failed;
    arena_free(&memory);
}

static void add_row(const publication *all, sheet which, const listed_point *point, text *out) {
    const char *kind = which == SHEET_PROOFS || point->proven.criticality
                           ? point->proven.criticality
                           : point->criticality;
    text_format(out, "%s%s%s & %zu", point->code, kind ? ", " : "", kind ? kind : "",
                point->period);
    if (which == SHEET_PROOFS) {
        text_add(out, " & at least & \\raggedright ");
        add_number(out, point->proven.lower, true);
        text_add(out, " \\tabularnewline\n & & at most & \\raggedright ");
        add_number(out, point->proven.upper, true);
        text_add(out, " \\tabularnewline\n");
        return;
    }
    for (size_t i = 0; i < (which == SHEET_TWO_PARAMETERS ? 2 : 1); i++)
        add_cell(out, value_within(point->parameters[point->varied[i]], point->error, ALL_DIGITS));
    add_cell(out, error_text(point->error));
    add_state(all, point, state_columns(all, which), out);
    text_add(out, " \\\\\n");
}

/* A point of each type that a table has. */
typedef struct legend {
    const listed_point *points[MOST_POINT_TYPES];
} legend;

static void end_table(sheet which, const legend *types, text *out) {
    static const char *const captions[SHEETS] = {
        "Special points, with the estimated error of the parameter",
        "Codimension-two points, with the estimated error of the parameters",
        "Proven enclosures of the special points"};
    text_format(out, "\\hline\n\\end{tabular}\n\\caption{%s.", captions[which]);
    for (size_t type = 0; type < MOST_POINT_TYPES; type++)
        if (types->points[type])
            text_format(out, " %s: %s.", types->points[type]->code, types->points[type]->name);
    text_add(out, "}\n\\end{table}\n");
}

static void add_sheet(const publication *all, sheet which, text *out) {
    size_t rows = 0;
    legend types = {0};
    for (size_t i = 0; i < all->points.count; i++) {
        const listed_point *point = &all->points.items[i];
        if (!is_on(which, point))
            continue;
        if (rows == (which == SHEET_PROOFS ? PROOFS_ON_PAGE : ROWS_ON_PAGE)) {
            end_table(which, &types, out);
            text_add(out, "\\clearpage\n");
            rows = 0;
            types = (legend){0};
        }
        if (!rows++)
            begin_table(all, which, point, out);
        types.points[point->type] = point;
        add_row(all, which, point, out);
    }
    if (rows)
        end_table(which, &types, out);
}

bool write_latex(const publication *all, folder *f, failure *why) {
    if (!all->points.count)
        return true;
    text out = {0};
    latex_begin(&out, "a table");
    for (sheet which = 0; which < SHEETS; which++)
        add_sheet(all, which, &out);
    return latex_finish(&out, f, LATEX_FILE, why);
}
