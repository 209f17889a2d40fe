#include "output/gnuplot/plot.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* The pixels in an inch, to gnuplot's PNG fonts and in an SVG. */
#define SCREEN_RESOLUTION 96.0

static void turn_grey(char *line) {
    for (char *at = strstr(line, "'#"); at; at = strstr(at + 1, "'#")) {
        char *end = NULL;
        const unsigned long colour = strtoul(at + 2, &end, 16);
        if (end != at + 8)
            continue;
        const unsigned long level =
            (299 * (colour >> 16U) + 587 * (colour >> 8U & 255U) + 114 * (colour & 255U)) / 1000;
        char digits[8];
        snprintf(digits, sizeof digits, "%06lx", (level & 255U) * 0x010101);
        memcpy(at + 2, digits, 6);
    }
}

static void add_line(plot *p, const char *lead, const char *format, va_list arguments) {
    char line[2 * sizeof(quoted)];
    vsnprintf(line, sizeof line, format, arguments);
    if (p->settings->greyscale)
        turn_grey(line);
    text_format(&p->commands, "%s%s", lead, line);
}

void plot_command(plot *p, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    add_line(p, "\n    ", format, arguments);
    va_end(arguments);
    p->elements = 0;
}

void plot_element(plot *p, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    add_line(p,
             p->elements++ ? ", \\\n        "
             : p->in_space ? "\n    splot "
                           : "\n    plot ",
             format, arguments);
    va_end(arguments);
}

static void add_terminals(const plot *p, text *script) {
    const double width = p->width * p->scale, height = p->height * p->scale;
    const double zoom = p->scale * (double)figures_resolution(p->settings) / SCREEN_RESOLUTION;
    text_format(script,
                "    if (kind eq 'png') {\n"
                "        set terminal pngcairo size %.0f,%.0f font 'sans,10' fontscale %.4g "
                "linewidth %.4g pointscale %.4g dashlength %.4g\n    }\n",
                p->current.width, p->current.height, zoom, zoom, zoom, 0.8 * zoom);
    for (int eps = 0; eps < 2; eps++)
        text_format(script,
                    "    if (kind eq '%s') {\n"
                    "        set terminal %scairo size %.5g,%.5g font 'sans,10' fontscale %.4g "
                    "linewidth %.4g pointscale %.4g\n    }\n",
                    eps ? "eps" : "pdf", eps ? "eps" : "pdf", width, height, 0.75 * p->scale,
                    1.5 * p->scale, p->scale);
    text_format(script,
                "    if (kind eq 'svg') {\n"
                "        set terminal svg size %.0f,%.0f standalone background 'white' font "
                "'sans-serif,10' fontscale %.4g linewidth %.4g\n    }\n",
                width * SCREEN_RESOLUTION, height * SCREEN_RESOLUTION,
                p->scale * SCREEN_RESOLUTION / 72, p->scale);
}

void plot_file(plot *p, const char *name, text *content) {
    p->failed = p->failed || !folder_write(p->destination, name, content, p->why);
    text_free(content);
}

void plot_end(plot *p) {
    const char *name = p->current.described->name;
    text script = {0}, kinds = {0};
    for (figure_format format = FORMAT_PNG; format < FORMATS; format++)
        if (figures_want(p->settings, format))
            text_format(&kinds, "%s%s", kinds.count ? " " : "", format_name(format));
    text_format(&script,
                "# Draws the figure '%s' when gnuplot runs it in this folder.\n"
                "# Restyle a copy: the next run of bifmap replaces this file.\n%s"
                "if (!exists('kinds')) { kinds = '%s' }\n"
                "do for [kind in kinds] {\n"
                "    reset\n"
                "    set encoding utf8\n",
                name, text_string(&p->data), text_string(&kinds));
    add_terminals(p, &script);
    text_format(&script,
                "    set output '%s.'.kind\n"
                "    set datafile separator ','\n"
                "    set border front lw 0.8\n"
                "    set tics out nomirror scale 0.5 font ',%d'\n"
                "    set style textbox opaque noborder margins 0.2,0.2%s\n"
                "    unset multiplot\n"
                "    unset output\n"
                "    unset for [i=1:%d] pixmap i\n"
                "}\n",
                name, SMALL_POINTS, text_string(&p->commands), MAX_BOUND_PANELS);
    script.failed = script.failed || p->data.failed || p->commands.failed || kinds.failed;
    plot_file(p, path_format("%s.gp", name).text, &script);
    text_free(&kinds);
    text_free(&p->data);
    text_free(&p->commands);
}
