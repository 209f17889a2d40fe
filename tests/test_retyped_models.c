/* Every analysis gives the same answer when its model is typed another way. A run is reduced to
 * facts in the plain model's terms, and those of each retyping must pair off with the plain ones.
 */
#include "support/support.h"

#include "base/text.h"

#include <stdlib.h>

#ifndef SEEDS
#define SEEDS 1
#endif

/* Tolerances, as parts of 1 + |value|. What Newton's method locates is good to 1e-9 even from
 * finite differences, and a point of codimension two loses some digits more. Circles and manifolds
 * are drawn to about 1e-5 and are compared by means along them. An exponent that is a mean over N
 * steps of chaos is off by about 1/sqrt(N). */
#define LOCATED 1e-6
#define DRAWN 1e-3
#define AVERAGED 0.06

/* A map of X and Y, in words that are both C and equations. Runs vary a and b. */
typedef struct subject {
    const char *next[2];
    double lower[2], upper[2];
} subject;

static const subject henon = {{"1 - a*X*X + b*Y", "X"}, {-3, -3}, {3, 3}};
static const subject predation = {{"X*exp(a*(1 - X) - Y)", "b*X*Y*exp(-0.25*Y)"}, {0, 0}, {4, 6}};

typedef enum typing {
    PLAIN,
    RENAMED, /* and in the other order */
    RESCALED,
    SHIFTED,
    AS_ARRAY,
    WITH_DELAY,
    IN_C,
    REVERSED,
    WIDENED,
    TYPINGS
} typing;
static const char *const typing_names[] = {"plain",   "renamed",  "rescaled",
                                           "shifted", "array",    "with a delay",
                                           "in C",    "reversed", "widened"};

/* In `section`, @a and @b are those parameters' names and @A and @B their ranges, and @x and @y
 * are the axes of basins. @P is a count of points along @A. */
typedef struct question {
    const subject *map;
    double a, b, start[2];
    double range_a[2], range_b[2], grid[2][2];
    const char *section;
    double row_at; /* the value of a, or for curves of b, whose rows are compared */
    bool needs_equations;
    bool needs_axis; /* the answer rests on an exact zero, which a shift would round */
} question;

/* A typed variable is offset + unit * the plain one. */
typedef struct retyping {
    const question *asked;
    typing how;
    const char *variables[2], *a, *b;
    double unit[2], offset[2];
} retyping;

static retyping retype(const question *asked, typing how, uint64_t seed) {
    retyping r = {asked, how, {"x", "y"}, "a", "b", {1, 1}, {0, 0}};
    static const char *const names[TYPINGS][2] = {
        [RENAMED] = {"N2", "N1"}, [AS_ARRAY] = {"u[1]", "u[2]"}, [WITH_DELAY] = {"x", "x(t-1)"}};
    for (size_t i = 0; i < 2; i++) {
        r.variables[i] = names[how][i] ? names[how][i] : r.variables[i];
        r.unit[i] = how == RESCALED ? pow(10, scatter_sign(seed, i) * random_in(seed, i, 2, 7)) : 1;
        r.offset[i] = how == SHIFTED ? scatter_sign(seed, i + 2) * random_in(seed, i, 1, 10) : 0;
    }
    if (how == RENAMED || how == AS_ARRAY) {
        r.a = how == RENAMED ? "lambda" : "k[1]";
        r.b = how == RENAMED ? "e" : "k[2]";
    }
    return r;
}

static double typed_value(const retyping *r, size_t i, double plain) {
    return r->offset[i] + r->unit[i] * plain;
}

static double plain_value(const retyping *r, size_t i, double typed) {
    return (typed - r->offset[i]) / r->unit[i];
}

static bool has_units(const retyping *r) {
    return r->how == RESCALED || r->how == SHIFTED;
}

/* Units and offsets are parameters, so that one compiled model serves every seed. */
static const char *formula_of(const retyping *r, size_t which) {
    text out = {0};
    if (has_units(r))
        text_format(&out, "o%zu + u%zu*(", which, which);
    for (const char *at = r->asked->map->next[which]; *at; at++) {
        const size_t i = *at == 'Y';
        if (*at == 'a' || *at == 'b')
            text_add(&out, r->how == IN_C ? (*at == 'a' ? "p[0]" : "p[1]")
                           : *at == 'a'   ? r->a
                                          : r->b);
        else if (*at != 'X' && *at != 'Y')
            text_append(&out, at, 1);
        else if (has_units(r))
            text_format(&out, "((%s - o%zu)/u%zu)", r->variables[i], i, i);
        else if (r->how == IN_C)
            text_format(&out, "x[%zu]", i);
        else
            text_add(&out, r->variables[i]);
    }
    const char *kept =
        arena_format(test_memory(), "%s%s", text_string(&out), has_units(r) ? ")" : "");
    text_free(&out);
    return kept;
}

static const char *model_of(const retyping *r) {
    const char *next[] = {formula_of(r, 0), formula_of(r, 1)};
    if (r->how == IN_C) {
        put_file("typed.c", named_text("typed_c next_x=%s next_y=%s", next[0], next[1]));
        return "model: typed.c";
    }
    if (r->how == WITH_DELAY)
        return named_text("with_delay next=%s", next[0]);
    const char *parameters = r->how == AS_ARRAY
                                 ? "k: [1, 1]"
                                 : arena_format(test_memory(), "%s: 1, %s: 1%s", r->a, r->b,
                                                has_units(r) ? ", u0: 1, u1: 1, o0: 0, o1: 0" : "");
    const size_t first = r->how == RENAMED, second = 1 - first;
    return named_text("in_equations parameters=%s x=%s next_x=%s y=%s next_y=%s", parameters,
                      r->variables[first], next[first], r->variables[second], next[second]);
}

/* A widened range gains WIDER intervals of a sweep at each end, so that the plain values recur. */
enum { INTERVALS = 12, WIDER = 2, BASIN_POINTS = 24 };

static void write_range(const retyping *r, const double *range, bool may_widen, text *out) {
    const double more =
        may_widen && r->how == WIDENED ? (range[1] - range[0]) * WIDER / INTERVALS : 0;
    const double ends[] = {range[0] - more, range[1] + more};
    text_format(out, "[%.17g, %.17g]", ends[r->how == REVERSED], ends[r->how != REVERSED]);
}

static void write_axis(const retyping *r, size_t i, text *out) {
    const double *grid = r->asked->grid[i];
    text_format(out, "{variable: \"%s\", points: %d, range: ", r->variables[i], BASIN_POINTS);
    write_range(r, (double[]){typed_value(r, i, grid[0]), typed_value(r, i, grid[1])}, false, out);
    text_add(out, "}");
}

static void write_section(const retyping *r, text *out) {
    for (const char *at = r->asked->section; *at; at++) {
        if (*at != '@') {
            text_append(out, at, 1);
            continue;
        }
        switch (*++at) {
        case 'a':
        case 'b': text_format(out, "\"%s\"", *at == 'a' ? r->a : r->b); break;
        case 'A': write_range(r, r->asked->range_a, true, out); break;
        case 'B': write_range(r, r->asked->range_b, false, out); break;
        case 'P':
            text_format(out, "%d", INTERVALS + 1 + (r->how == WIDENED ? 2 * WIDER : 0));
            break;
        case 'R': text_format(out, "report_at: [%.17g]", r->asked->row_at); break;
        default: write_axis(r, *at == 'y', out);
        }
    }
}

static const json_t *run_retyped(const retyping *r) {
    const question *asked = r->asked;
    text out = {0};
    write_section(r, &out);
    const char *units = "", *start[2], *bounds[2];
    for (size_t i = 0; i < 2; i++) {
        if (has_units(r))
            units = arena_format(test_memory(), "%s, u%zu: %.17g, o%zu: %.17g", units, i,
                                 r->unit[i], i, r->offset[i]);
        start[i] = arena_format(test_memory(), "%.17g", typed_value(r, i, asked->start[i]));
        bounds[i] =
            arena_format(test_memory(), "[%.17g, %.17g]", typed_value(r, i, asked->map->lower[i]),
                         typed_value(r, i, asked->map->upper[i]));
    }
    const json_t *summary =
        run_named("retyped model=%s a=%s a_value=%.17g b=%s b_value=%.17g units=%s "
                  "x=%s x_start=%s x_bounds=%s y=%s y_start=%s y_bounds=%s section=%s",
                  model_of(r), r->a, asked->a, r->b, asked->b, units, r->variables[0], start[0],
                  bounds[0], r->variables[1], start[1], bounds[1], text_string(&out));
    text_free(&out);
    return summary;
}

enum { MOST_VALUES = 6, MOST_FACTS = 256 };

typedef struct fact {
    char words[96];
    double a; /* where it holds; NaN if it depends on the whole range */
    double tolerance, values[MOST_VALUES];
    bool paired;
} fact;

typedef struct facts {
    size_t count;
    fact items[MOST_FACTS];
} facts;

static double *note(facts *list, double a, double tolerance, const char *format, ...)
    PRINTF_LIKE(4);

/* Returns the new fact's values, for the caller to fill. */
static double *note(facts *list, double a, double tolerance, const char *format, ...) {
    assert_true(list->count < MOST_FACTS);
    fact *added = &list->items[list->count++];
    *added = (fact){.a = a, .tolerance = tolerance};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(added->words, sizeof added->words, format, arguments);
    va_end(arguments);
    return added->values;
}

static const char *word(const json_t *item, const char *key) {
    const json_t *value = json_object_get(item, key);
    return json_is_string(value) ? json_string_value(value) : json_is_true(value) ? "yes" : "-";
}

static double number(const json_t *item, const char *key) {
    return json_number_value(json_object_get(item, key));
}

#define EACH(item, summary, key)                                                                   \
    for (size_t index = 0; ((item) = json_array_get(json_object_get(summary, key), index)); index++)

static column column_of(const json_t *item, const char *name) {
    return read_column(path_join("out", word(item, "file")).text, name);
}

/* A cycle may be listed from any of its points, so it is known by its least values. */
static void place_cycle(const retyping *r, const json_t *item, double *values) {
    for (size_t i = 0; i < 2; i++) {
        const json_t *point = NULL;
        double least = number(json_object_get(item, "state"), r->variables[i]);
        EACH(point, item, "cycle") {
            least = smaller(least, number(point, r->variables[i]));
        }
        values[i] = plain_value(r, i, least);
    }
}

static void note_cycles(const retyping *r, const json_t *summary, facts *list) {
    const json_t *item = NULL;
    EACH(item, summary, "fixed_points") {
        double *values = note(list, r->asked->a, LOCATED, "%g-cycle, %s", number(item, "period"),
                              word(item, "stability"));
        place_cycle(r, item, values);
        for (int j = 0; j < 2; j++)
            values[2 + j] = hypot(NUMBER_AT(item, "multipliers.%d.0", j),
                                  NUMBER_AT(item, "multipliers.%d.1", j));
    }
    EACH(item, summary, "special_points") {
        const json_t *at = json_object_get(item, "parameters");
        double *values = note(list, number(at, r->a), LOCATED, "%s of period %g, %s, proofs %d %s",
                              word(item, "type"), number(item, "period"), word(item, "criticality"),
                              json_is_object(json_object_get(item, "certificate")),
                              word(item, "criticality_proven"));
        place_cycle(r, item, values);
        values[2] = number(at, r->b);
    }
}

/* A path may be traced from either end. */
static void note_path(const json_t *item, const char *key, facts *list) {
    const char *first = TEXT_AT(item, "ends.0"), *last = TEXT_AT(item, "ends.1");
    const bool rising = strcmp(first, last) < 0;
    note(list, NAN, 0, "%s: %s of period %g, from %s to %s", key, word(item, "type"),
         number(item, "period"), rising ? first : last, rising ? last : first);
}

static void note_circle(const retyping *r, const json_t *item, size_t row, facts *list) {
    double *values =
        note(list, r->asked->row_at, DRAWN, "circle, %s", column_of(item, "stability").cells[row]);
    values[0] = column_of(item, "rotation").values[row];
    values[1] = column_of(item, "exponent").values[row];
    for (size_t i = 0; i < 2; i++)
        values[2 + i] = plain_value(
            r, i, column_of(item, path_format("%s_max", r->variables[i]).text).values[row]);
}

static void note_rows(const retyping *r, const json_t *item, const char *key, facts *list) {
    const bool is_curve = strcmp(key, "curves") == 0;
    const column a = column_of(item, r->a), along = is_curve ? column_of(item, r->b) : a;
    for (size_t row = 0; row < a.count; row++) {
        if (along.values[row] != r->asked->row_at)
            continue;
        if (strcmp(key, "circles") == 0)
            note_circle(r, item, row, list);
        else
            *note(list, a.values[row], LOCATED, "row of %s: %s of period %g, %s", key,
                  word(item, "type"), number(item, "period"),
                  column_of(item, is_curve ? "criticality" : "stability").cells[row]) =
                fabs(column_of(item, "multiplier_1_re").values[row]);
    }
}

static void note_paths(const retyping *r, const json_t *summary, facts *list) {
    static const char *const keys[] = {"branches", "curves", "circles", "connections"};
    const json_t *item = NULL;
    for (size_t k = 0; k < COUNT_OF(keys); k++)
        EACH(item, summary, keys[k]) {
            note_path(item, keys[k], list);
            if (r->asked->row_at != 0)
                note_rows(r, item, keys[k], list);
        }
    EACH(item, summary, "windows") {
        for (int end = 0; end < 2; end++)
            note(list,
                 strcmp(TEXT_AT(item, "ends.%d", end), "range") ? NUMBER_AT(item, "range.%d", end)
                                                                : (double)NAN,
                 LOCATED, "window of period %g, end %d: %s", number(item, "period"), end,
                 TEXT_AT(item, "ends.%d", end));
    }
}

/* Its length and its centre of mass, in the box of the bounds. */
static void note_manifold(const retyping *r, const json_t *item, facts *list) {
    const subject *map = r->asked->map;
    double *values = note(list, r->asked->a, DRAWN, "%s manifold, %s in %g pieces",
                          word(item, "kind"), word(item, "end"), number(item, "pieces"));
    const column piece = column_of(item, "piece"),
                 axes[] = {column_of(item, r->variables[0]), column_of(item, r->variables[1])};
    for (size_t row = 1; row < piece.count; row++) {
        double sides[2], middle[2];
        for (size_t i = 0; i < 2; i++) {
            const double from = plain_value(r, i, axes[i].values[row - 1]),
                         to = plain_value(r, i, axes[i].values[row]);
            sides[i] = (to - from) / (map->upper[i] - map->lower[i]);
            middle[i] = (from + to) / 2;
        }
        const double length =
            piece.values[row] == piece.values[row - 1] ? hypot(sides[0], sides[1]) : 0;
        values[2] += length;
        vector_step(2, values, length, middle, values);
    }
    vector_scale(2, values[2] > 0 ? 1 / values[2] : 0, values);
    values[3] = number(item, "multiplier");
}

/* A cycle's exponent is that of a state which repeats to a few digits only. */
static double tolerance_of_kind(const char *kind) {
    return strcmp(kind, "cycle") == 0 ? DRAWN : AVERAGED;
}

static void note_scan(const retyping *r, const json_t *item, bool is_plane, facts *list) {
    const column a = column_of(item, r->a), b = column_of(item, is_plane ? r->b : r->a),
                 kind = column_of(item, "kind"), period = column_of(item, "period"),
                 attracting = column_of(item, "attracting"),
                 exponent = column_of(item, "lyapunov_1");
    for (size_t row = 0; row < a.count; row++)
        *note(list, a.values[row], tolerance_of_kind(kind.cells[row]), "cell %.4f: %s %s, %s",
              b.values[row], kind.cells[row], period.cells[row], attracting.cells[row]) =
            isnan(exponent.values[row]) ? 0 : exponent.values[row];
}

static void note_attractor(const retyping *r, const json_t *item, facts *list) {
    double *values = note(list, r->asked->a, tolerance_of_kind(word(item, "kind")),
                          "%s %g, %s, share %.2f", word(item, "kind"), number(item, "period"),
                          word(item, "attracting"), number(item, "share"));
    for (int j = 0; j < 2; j++)
        values[j] = NUMBER_AT(item, "lyapunov.%d", j);
}

static facts *facts_of(const retyping *r) {
    const json_t *summary = run_retyped(r), *item = NULL;
    facts *list = ARENA_NEW(test_memory(), facts, 1);
    note_cycles(r, summary, list);
    note_paths(r, summary, list);
    EACH(item, summary, "manifolds") {
        note_manifold(r, item, list);
    }
    EACH(item, summary, "attractors") {
        note_attractor(r, item, list);
    }
    if ((item = json_object_get(summary, "orbit")))
        note_attractor(r, item, list);
    if ((item = json_object_get(summary, "sweep")))
        note_scan(r, item, false, list);
    if ((item = json_object_get(summary, "plane")))
        note_scan(r, item, true, list);
    if ((item = json_object_get(summary, "basins")))
        note(list, r->asked->a, 0, "escaped %.2f, undecided %.2f", number(item, "escaped"),
             number(item, "undecided"));
    if ((item = json_object_get(summary, "completeness")))
        note(list, r->asked->a, 0, "complete: %s", word(item, "proven"));
    EACH(item, summary, "warning_codes") {
        note(list, NAN, 0, "warning %s", json_string_value(item));
    }
    return list;
}

static bool agree(const fact *one, const fact *other) {
    bool same = strcmp(one->words, other->words) == 0 && !(fabs(one->a - other->a) > LOCATED);
    for (size_t i = 0; i < MOST_VALUES; i++)
        same = same && fabs(one->values[i] - other->values[i]) <=
                           one->tolerance * (1 + fabs(one->values[i]));
    return same;
}

/* Prints each fact of `own` that has no partner, and counts them. With a `range`, only those that
 * hold inside it need one. */
static size_t count_unpaired(const facts *own, facts *others, const double *range, const char *side,
                             const char *name) {
    size_t unpaired = 0;
    for (size_t j = 0; j < others->count; j++)
        others->items[j].paired = false;
    for (const fact *one = own->items; one < own->items + own->count; one++) {
        fact *other = others->items, *end = other + others->count;
        while (other < end && (other->paired || !agree(one, other)))
            other++;
        if (other < end)
            other->paired = true;
        else if (!range || (one->a > range[0] - LOCATED && one->a < range[1] + LOCATED)) {
            print_message("%s %s: %s, at %.9g: %.9g %.9g %.9g %.9g\n", side, name, one->words,
                          one->a, one->values[0], one->values[1], one->values[2], one->values[3]);
            unpaired++;
        }
    }
    return unpaired;
}

static size_t count_differences(facts *plain, facts *other, const double *range, const char *name) {
    return count_unpaired(plain, other, range, "lost", name) +
           count_unpaired(other, plain, range, "gained", name);
}

static bool applies(const question *asked, typing how) {
    switch (how) {
    case WITH_DELAY: return strcmp(asked->map->next[1], "X") == 0;
    case SHIFTED: return !asked->needs_axis;
    case IN_C: return !asked->needs_equations;
    case REVERSED: return strchr(asked->section, '@') != NULL;
    case WIDENED: return strstr(asked->section, "@A");
    default: return true;
    }
}

static bool mentions(const facts *list, const char *words) {
    for (size_t i = 0; i < list->count; i++)
        if (strstr(list->items[i].words, words))
            return true;
    return false;
}

/* The plain run must have a fact with the words `expected`, or agreement would be empty. */
static void assert_invariant(question asked, const char *expected) {
    size_t differences = 0;
    const double b = asked.b;
    for (uint64_t seed = 1; seed <= SEEDS; seed++) {
        asked.b = b * random_in(seed, 9, 0.995, 1.005);
        const retyping plain = retype(&asked, PLAIN, seed);
        facts *known = facts_of(&plain);
        if (!mentions(known, expected))
            differences += 1 + count_unpaired(known, &(facts){0}, NULL, "no", expected);
        for (typing how = RENAMED; how < TYPINGS; how++) {
            if (!applies(&asked, how))
                continue;
            const retyping other = retype(&asked, how, seed);
            const size_t found = count_differences(
                known, facts_of(&other), how == WIDENED ? asked.range_a : NULL, typing_names[how]);
            if (found)
                print_message("%s\n", get_file("run.yaml"));
            differences += found;
        }
    }
    assert_int_equal(differences, 0);
}

#define HENON(at) .map = &henon, .a = (at), .b = 0.3, .start = {0.6, 0.6}
#define PREDATION(at) .map = &predation, .a = (at), .b = 2.2, .start = {0.55, 0.5}
#define CONTINUE "continuation: {parameter: @a, range: @A, "

TEST(fixed_points) {
    assert_invariant((question){HENON(1.4), .section = "fixed_points: {period: 2}"},
                     "2-cycle, saddle");
    assert_invariant((question){PREDATION(1), .section = "fixed_points: {}"}, "1-cycle, sink");
}

TEST(continuation) {
    assert_invariant((question){HENON(0.2), .range_a = {-0.3, 1.04}, .row_at = 1,
                                .section = CONTINUE "max_period: 8, @R}"},
                     "PD of period 4");
    assert_invariant(
        (question){PREDATION(2.3), .range_b = {0.5, 3},
                   .section = "continuation: {parameter: @b, range: @B, switch_branches: true}"},
        "BP of period 1");
}

TEST(curves) {
    assert_invariant((question){HENON(0.2), .range_a = {-1.5, 4.5}, .range_b = {-1.2, 0.5},
                                .row_at = -0.5, .section = named_text("curves")},
                     "R3");
    assert_invariant((question){PREDATION(1), .range_a = {1, 4}, .range_b = {0.8, 3}, .row_at = 1.5,
                                .section = named_text("curves")},
                     "row of curves: PD");
}

TEST(circles) {
    assert_invariant((question){.map = &predation,
                                .a = 0.8,
                                .b = 2.45,
                                .start = {0.42, 0.3},
                                .range_a = {0.5, 1.2},
                                .row_at = 0.55,
                                .section = CONTINUE "circles: true, @R}"},
                     "circle, stable");
}

TEST(windows) {
    assert_invariant(
        (question){HENON(1.06), .range_a = {1.05, 1.09}, .section = CONTINUE "windows: 6}"},
        "window of period 6");
}

TEST(manifolds) {
    assert_invariant((question){.map = &henon, .a = 0.5, .b = 0.1, .section = "manifolds: {}"},
                     "stable manifold, whole");
    assert_invariant((question){PREDATION(0.8), .needs_axis = true, .section = "manifolds: {}"},
                     "unstable manifold");
}

TEST(connections) {
    assert_invariant(
        (question){HENON(1.2), .range_a = {1.14, 1.2}, .section = CONTINUE "connections: 1}"},
        "HOM of period 1");
}

TEST(orbit) {
    assert_invariant((question){HENON(1.38), .section = "orbit: {transient: 100, steps: 2000}"},
                     "chaos");
    assert_invariant((question){.map = &predation,
                                .a = 2.3,
                                .b = 0.6,
                                .start = {0.55, 0.5},
                                .section = "orbit: {transient: 500}"},
                     "cycle 2");
}

TEST(sweep) {
    assert_invariant(
        (question){HENON(1), .range_a = {0.19, 1.39},
                   .section = "sweep: {parameter: @a, range: @A, points: @P, steps: 2000}"},
        "chaos");
}

TEST(plane) {
    assert_invariant((question){PREDATION(1), .range_a = {0.35, 2.15}, .range_b = {0.7, 2.7},
                                .section = named_text("plane")},
                     "circle");
}

/* The starts keep clear of deep crashes, which a shifted variable would round to extinction. */
TEST(basins) {
    assert_invariant(
        (question){HENON(0.95), .grid = {{-2, 2}, {-2, 2}}, .section = "basins: {x: @x, y: @y}"},
        "cycle 4");
    assert_invariant((question){PREDATION(1), .grid = {{0.2, 1.5}, {0.1, 1.5}},
                                .section = "basins: {x: @x, y: @y}"},
                     "cycle 1");
}

TEST(proofs) {
    assert_invariant((question){HENON(0.2), .range_a = {-0.2, 0.6}, .needs_equations = true,
                                .section = named_text("proofs")},
                     "complete: yes");
}

/* A chain of patches with an Allee effect, whose branch folds and flips. */
static facts *facts_of_chain(const char *prey, const char *predator, const char *range,
                             const char *multipliers) {
    const json_t *item = NULL,
                 *summary = run_named("chain prey=%s predator=%s range=%s multipliers=%s", prey,
                                      predator, range, multipliers);
    facts *list = ARENA_NEW(test_memory(), facts, 1);
    EACH(item, summary, "special_points") {
        note(list, NUMBER_AT(item, "parameters.a"), LOCATED, "%s, %s, %g-fold", word(item, "type"),
             word(item, "criticality"), number(item, "multiplicity"));
    }
    EACH(item, summary, "branches") {
        note_path(item, "branches", list);
    }
    return list;
}

TEST(dense_or_sparse) {
    facts *dense = facts_of_chain("x", "y", "[0.8, 1.92]", "all");
    assert_true(mentions(dense, "LP") && mentions(dense, "PD"));
    assert_int_equal(
        count_differences(dense, facts_of_chain("x", "y", "[0.8, 1.92]", "6"), NULL, "sparse") +
            count_differences(dense, facts_of_chain("N1", "N2", "[1.92, 0.8]", "6"), NULL,
                              "sparse, renamed and reversed"),
        0);
}

RUN_TESTS(CASE(fixed_points), CASE(continuation), CASE(curves), CASE(circles), CASE(windows),
          CASE(manifolds), CASE(connections), CASE(orbit), CASE(sweep), CASE(plane), CASE(basins),
          CASE(proofs), CASE(dense_or_sparse))
