#include "figures/figures.h"

#include "figures/gnuplot.h"
#include "figures/kinds.h"

static bool run_gnuplot(const plot *p, notes *warnings) {
    text said = {0};
    const process_outcome outcome = gnuplot_run(
        &p->scripts, p->settings, folder_staging(p->destination), p->all->asked->threads, &said);
    if (outcome == PROCESS_MISSING)
        notes_warn(warnings, WARNING_NO_FIGURES,
                   "gnuplot was not found, so there are no figures; install it (on Debian: apt "
                   "install gnuplot-nox), and run again or run the .gp scripts");
    else if (outcome == PROCESS_FAILED)
        notes_warn(warnings, WARNING_NO_FIGURES,
                   "gnuplot did not finish, so there are no figures%s%s",
                   said.count ? "; it says: " : "", text_string(&said));
    text_free(&said);
    return outcome == PROCESS_SUCCEEDED;
}

static void write_scripts(plot *p) {
    static const struct {
        void (*write)(plot *);
        bool of_chosen; /* it shows the quantities of `figures: show` */
    } kinds[] = {{plot_diagram, true},  {plot_circles, true},        {plot_curves, false},
                 {plot_sweep, false},   {plot_sweep_in_space, true}, {plot_plane, false},
                 {plot_states, true},   {plot_multipliers, false},   {plot_orbit, true},
                 {plot_basins, false},  {plot_manifolds, false},     {plot_connections, false},
                 {plot_profiles, false}};
    p->scripts.count = 0;
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        plot_use_chosen(p, kinds[i].of_chosen);
        kinds[i].write(p);
    }
}

/* The page needs a PNG, which stays unpublished unless it is wanted. */
static bool collect(const plot *p, const char *name) {
    file_path files[FORMATS];
    for (figure_format format = FORMAT_PNG; format < FORMATS; format++) {
        files[format] = path_format("%s.%s", name, format_name(format));
        if ((format == FORMAT_PNG || figures_want(p->settings, format)) &&
            !is_file(path_join(folder_staging(p->destination), files[format].text).text))
            return false;
    }
    for (figure_format format = FORMAT_PNG; format < FORMATS; format++)
        if (figures_want(p->settings, format))
            folder_add(p->destination, files[format].text);
    return true;
}

bool draw_figures(const results *all, folder *f, notes *warnings, figure_list *drawn,
                  failure *why) {
    plot p = {.whole = all,
              .settings = &all->asked->figures,
              .destination = f,
              .warnings = warnings,
              .why = why,
              .rehearsing = true};
    write_scripts(&p);
    p.rehearsing = false;
    write_scripts(&p);
    if (p.failed || !p.scripts.count || !run_gnuplot(&p, warnings))
        return !p.failed;
    for (size_t i = 0; i < p.scripts.count; i++)
        if (collect(&p, p.scripts.items[i].name))
            drawn->items[drawn->count++] = p.scripts.items[i];
    return true;
}
