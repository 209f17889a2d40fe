#include "output/gnuplot/axis.h"

#include "base/names.h"

#include <float.h>
#include <stdio.h>
#include <string.h>

#define MARGIN 0.07
/* A population that dies out passes through every power of ten. Unless the user sets a limit, a log
 * axis ends at this part of its greatest value. */
#define DEEPEST 1e-12
/* In inches: the least distance between the ticks of an upright axis, and between two labels. */
#define TICKS_APART 0.27
#define LABELS_APART 0.2
/* More ticks than this say nothing new. */
enum { MOST_TICKS = 10 };

/* With a margin, and a width even if it holds one value or none. */
static interval interval_padded(interval range) {
    if (range.lower > range.upper)
        return (interval){-1, 1};
    const double size = larger(fabs(range.lower), fabs(range.upper)),
                 width = range.upper - range.lower;
    const double margin = size < 1e-100 ? 1 : width > 1e-6 * size ? MARGIN * width : 0.1 * size;
    return (interval){range.lower - margin, range.upper + margin};
}

void extent_include(extent *spanned, double value) {
    if (fabs(value) < 1e150)
        spanned->all =
            (interval){smaller(spanned->all.lower, value), larger(spanned->all.upper, value)};
    if (value > 0 && value < spanned->least_positive)
        spanned->least_positive = value;
}

static axis_setting setting_of(const figure_settings *settings, const char *name) {
    for (size_t i = 0; i < settings->axis_count; i++)
        if (strcmp(settings->axes[i].name, name) == 0)
            return settings->axes[i];
    return (axis_setting){name, NULL, -HUGE_VAL, HUGE_VAL, SCALE_USUAL};
}

static interval padded_in_ratio(interval range) {
    const double ratio = range.upper / range.lower,
                 margin = ratio > 1 + 1e-6 ? pow(ratio, MARGIN) : 1.1;
    return (interval){range.lower / margin, range.upper * margin};
}

static interval range_of_numbers(figure_axis described, extent values) {
    const interval all = values.all;
    if (described.log) {
        const interval range = {larger(values.least_positive, 1e-150), all.upper};
        return padded_in_ratio(range.lower <= range.upper ? range : (interval){1, 1});
    }
    if (described.kind == AXIS_EXPONENT)
        return interval_padded(
            (interval){clamp(all.lower, -larger(1, 3 * all.upper), 0), larger(all.upper, 0)});
    return described.kind == AXIS_COUNT && all.lower < all.upper ? all : interval_padded(all);
}

/* One limit may lie beyond all the values; the other end then follows it. */
static void set_limits(axis *made, axis_setting wish) {
    const interval own = made->range;
    interval *range = &made->range;
    *range = (interval){isinf(wish.lower) ? own.lower : wish.lower,
                        isinf(wish.upper) ? own.upper : wish.upper};
    const double size = larger(fabs(range->lower), fabs(range->upper));
    if (range->upper - range->lower > 1e-13 * size)
        return;
    if (isinf(wish.upper))
        range->upper =
            made->log ? 10 * range->lower : range->lower + larger(size, own.upper - own.lower);
    else
        range->lower =
            made->log ? range->upper / 10 : range->upper - larger(size, own.upper - own.lower);
}

static axis named(axis_setting wish, extent values, bool log, bool padded) {
    axis made = {.label = typeset_words(typeset_format("{%s}", wish.name).text),
                 .range = values.all};
    if (wish.label) {
        const size_t length = strlen(wish.label) - ends_with(wish.label, "\n");
        made.label = typeset_format("%.*s", (int)length, wish.label);
        made.label.plain = true;
    }
    log = wish.scale == SCALE_USUAL ? log : wish.scale == SCALE_LOG;
    made.log = log && values.all.upper > 1e-150;
    made.lost =
        log && (!made.log || (values.all.lower <= 0 && isinf(wish.lower))) ? wish.name : NULL;
    if (made.log && (padded || values.all.lower <= 0))
        made.range.lower = larger(values.least_positive, DEEPEST * values.all.upper);
    if (padded)
        made.range = made.log ? padded_in_ratio(made.range) : interval_padded(made.range);
    set_limits(&made, wish);
    return made;
}

/* A range is computed at hundreds of even steps, so nothing is known much closer to zero. */
static extent extent_of_range(interval range) {
    return (extent){range, range.lower > 0 ? range.lower : range.upper / 1000};
}

/* Values that would be lost in rounding the start are zero, and are drawn at the start's scale. */
static interval above_rounding(interval values, double start) {
    const double own = isfinite(start) ? fabs(start) : 0;
    if (larger(values.upper, -values.lower) >=
        (own > 0 ? DBL_EPSILON * own : 100 * DBL_EPSILON * DBL_EPSILON))
        return values;
    return own > 0 ? (interval){-own, own} : EMPTY_INTERVAL;
}

axis axis_fit(const figure_settings *settings, figure_axis described, extent values, double start) {
    const interval range = described.range;
    const bool given = range.lower < range.upper;
    if (described.kind >= AXIS_NUMBER)
        return (axis){.label = typeset_words(described.name ? described.name : ""),
                      .range = given ? range : range_of_numbers(described, values),
                      .log = described.log,
                      .whole = described.kind == AXIS_COUNT};
    const axis_setting wish = setting_of(settings, described.name);
    if (given)
        return named(wish, extent_of_range(range), described.log, false);
    if (wish.scale != SCALE_LOG)
        values.all = above_rounding(values.all, start);
    return named(wish, values, described.log, true);
}

static double part_of(interval range, bool in_ratio, double value) {
    if (in_ratio)
        return value > 0 ? log(value / range.lower) / log(range.upper / range.lower) : -1;
    return (value - range.lower) / (range.upper - range.lower);
}

size_t grid_node(figure_grid grid, double value) {
    const double part = part_of(grid.range, grid.log, value),
                 nearest = round(part * (double)(grid.nodes - 1));
    return nearest >= 0 && nearest < (double)grid.nodes ? (size_t)nearest : NOT_FOUND;
}

double axis_part(const axis *along, double value) {
    return part_of(along->range, along->log, value);
}

double axis_value(const axis *along, double part) {
    const interval range = along->range;
    return along->log ? range.lower * pow(range.upper / range.lower, part)
                      : range.lower + part * (range.upper - range.lower);
}

static const char *minus_of(double value) {
    return value < 0 ? "−" : "";
}

/* The whole number `digits` times 10^-decimals. */
static typeset fixed(double digits, int decimals) {
    typeset all = typeset_format("%0*.0f", decimals + 1, fabs(digits));
    const int whole = (int)strlen(all.text) - decimals;
    return typeset_format("%s%.*s%s%s", minus_of(digits), whole, all.text, decimals ? "." : "",
                          all.text + whole);
}

static typeset power_of_ten(int exponent) {
    return typeset_format("10^{%s%d}", minus_of(exponent), abs(exponent));
}

/* The label of digits * 10^unit, on an axis whose greatest label has its first digit at 10^lead. A
 * power of ten is written where it takes the place of several zeros. */
static typeset label_of(double digits, int unit, int lead) {
    if (lead >= -3 && (lead < 6 || unit < 3) && lead < 15)
        return unit < 0 ? fixed(digits, -unit) : fixed(digits * pow(10, unit), 0);
    return digits == 0
               ? typeset_format("0")
               : typeset_format("%s×%s", fixed(digits, lead - unit).text, power_of_ten(lead).text);
}

static void add_tick(ticks *to, const axis *along, double value, const typeset *label) {
    const double part = axis_part(along, value);
    if (part < -1e-9 || part > 1 + 1e-9 || to->count == MAX_TICKS)
        return;
    struct tick *added = &to->items[to->count++];
    const double inset =
        along->log ? 1 + 1e-12 : 1; /* gnuplot rounds, and would drop a tick at an end */
    added->value = clamp(value, along->range.lower * inset, along->range.upper / inset);
    added->width = typeset_width(label, SMALL_POINTS);
    snprintf(added->label, sizeof added->label, "%.63s", label->text);
    to->widest = larger(to->widest, added->width);
}

static const int round_digits[] = {1, 2, 5};

static ticks even_ticks(const axis *along, int digit, int unit) {
    const double step = digit * pow(10, unit), first = ceil(along->range.lower / step - 1e-9),
                 last = floor(along->range.upper / step + 1e-9);
    const int lead = unit + (int)floor(log10(digit * larger(1, larger(fabs(first), fabs(last)))));
    ticks made = {0};
    for (int i = 0; i < MAX_TICKS && first + i <= last; i++) {
        const typeset label = label_of((first + i) * digit, unit, lead);
        add_tick(&made, along, (first + i) * step, &label);
    }
    return made;
}

/* At every `stride` powers of ten; or if that is 0, at 1, 2 and 5 times each. */
static ticks ratio_ticks(const axis *along, int stride) {
    const int first = (int)floor(log10(along->range.lower)),
              last = (int)ceil(log10(along->range.upper));
    const bool written_out = first >= -4 && last <= 5;
    ticks made = {0};
    for (int power = first; power <= last; power++)
        for (size_t i = 0; i < (!stride ? COUNT_OF(round_digits) : power % stride ? 0U : 1U); i++) {
            const typeset label =
                written_out ? label_of(round_digits[i], power, 0)
                : stride    ? power_of_ten(power)
                            : typeset_format("%d×%s", round_digits[i], power_of_ten(power).text);
            add_tick(&made, along, round_digits[i] * pow(10, power), &label);
        }
    return made;
}

static bool have_room(const ticks *made, const axis *along, double length, bool horizontal) {
    const double needed = horizontal ? made->widest + LABELS_APART : TICKS_APART;
    for (const struct tick *one = made->items + 1; one < made->items + made->count; one++)
        if (length * (axis_part(along, one->value) - axis_part(along, one[-1].value)) < needed)
            return false;
    return made->count <= MOST_TICKS;
}

/* The finest choice that has room, but never fewer than two ticks. */
ticks axis_ticks(const axis *along, double length, bool horizontal) {
    const interval range = along->range;
    const bool in_ratio = along->log && range.upper >= 10 * range.lower;
    const int unit = (int)floor(log10((range.upper - range.lower) / MAX_TICKS));
    ticks best = {0};
    for (int attempt = 0; attempt < (in_ratio ? 200 : 9); attempt++) {
        const int power = (along->whole && unit < 0 ? 0 : unit) + attempt / 3;
        const ticks made = in_ratio ? ratio_ticks(along, attempt)
                                    : even_ticks(along, round_digits[attempt % 3], power);
        if (attempt && made.count < 2)
            break;
        best = made;
        if (have_room(&made, along, length, horizontal))
            break;
    }
    return best;
}
