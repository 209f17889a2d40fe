#include "report/figures/marks.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* In inches. */
#define LETTER_WIDTH 0.085
#define HALF_HEIGHT 0.085
#define POINT_RADIUS 0.045

typedef struct box {
    double x, y, half_width, half_height;
} box;

static struct mark on_page(const panel *frame, double x, double y) {
    return (struct mark){(x - frame->x.lower) / (frame->x.upper - frame->x.lower) * frame->width,
                         (y - frame->y.lower) / (frame->y.upper - frame->y.lower) * frame->height,
                         ""};
}

double marks_clearance(const marks *all, double x, double y) {
    const struct mark at = on_page(&all->frame, x, y);
    if (!(at.x >= 0 && at.x <= all->frame.width && at.y >= 0 && at.y <= all->frame.height))
        return -1;
    double least = INFINITY;
    for (size_t i = 0; i < all->count; i++)
        least = fmin(least, hypot(all->items[i].x - at.x, all->items[i].y - at.y));
    return least;
}

void marks_add(marks *all, double x, double y, const special_point *point) {
    if (all->count == MAX_MARKS || marks_clearance(all, x, y) < 0)
        return;
    struct mark *added = &all->items[all->count];
    *added = on_page(&all->frame, x, y);
    snprintf(added->label, sizeof added->label, point->period > 1 ? "%s_{%zu}" : "%s",
             point_code(point->type), point->period);
    for (const struct mark *other = all->items; other < added; other++)
        if (hypot(other->x - added->x, other->y - added->y) < 0.01 &&
            !strcmp(other->label, added->label))
            return;
    all->count++;
}

static bool overlap(box a, box b) {
    return fabs(a.x - b.x) < a.half_width + b.half_width &&
           fabs(a.y - b.y) < a.half_height + b.half_height;
}

static bool is_free(const marks *all, const box *taken, size_t taken_count, box wanted) {
    if (wanted.x < wanted.half_width || wanted.x + wanted.half_width > all->frame.width ||
        wanted.y < wanted.half_height || wanted.y + wanted.half_height > all->frame.height)
        return false;
    for (size_t i = 0; i < all->count; i++)
        if (overlap(wanted, (box){all->items[i].x, all->items[i].y, POINT_RADIUS, POINT_RADIUS}))
            return false;
    for (size_t i = 0; i < taken_count; i++)
        if (overlap(wanted, taken[i]))
            return false;
    return true;
}

void marks_place(const marks *all, plot *p) {
    static const int sides[][2] = {{-1, 1}, {1, -1}, {1, 1},  {-1, -1},
                                   {0, 1},  {0, -1}, {-1, 0}, {1, 0}};
    const panel *frame = &all->frame;
    box taken[MAX_MARKS];
    size_t taken_count = 0;
    for (const struct mark *one = all->items; one < all->items + all->count; one++) {
        const size_t letters = strcspn(one->label, "_"),
                     digits = one->label[letters] ? strlen(one->label) - letters - 3 : 0;
        const double half_width =
            LETTER_WIDTH * ((double)letters + 0.8 * (double)digits) / 2 + 0.025;
        plot_command(p, "set label '' at graph %.4f,%.4f point pt 7 ps 0.55 lc 'black' front",
                     one->x / frame->width, one->y / frame->height);
        for (size_t attempt = 0; attempt < 2 * COUNT_OF(sides); attempt++) {
            const int *side = sides[attempt % COUNT_OF(sides)];
            const bool far = attempt >= COUNT_OF(sides);
            const double gap = far ? 0.2 : POINT_RADIUS + 0.005;
            const box wanted = {one->x + side[0] * (half_width + gap),
                                one->y + side[1] * (HALF_HEIGHT + gap), half_width, HALF_HEIGHT};
            if (!is_free(all, taken, taken_count, wanted))
                continue;
            taken[taken_count++] = wanted;
            plot_command(p, "set label '%s' at graph %.4f,%.4f center font ',9' boxed front",
                         one->label, wanted.x / frame->width, wanted.y / frame->height);
            if (far)
                plot_command(
                    p, "set arrow from graph %.4f,%.4f rto graph %.4f,%.4f nohead lw 0.5 front",
                    one->x / frame->width, one->y / frame->height, side[0] * gap / frame->width,
                    side[1] * gap / frame->height);
            break;
        }
    }
}
