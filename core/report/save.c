#include "report/save.h"

#include "analysis/overview.h"
#include "report/basin_report.h"
#include "report/circle_files.h"
#include "report/connection_report.h"
#include "report/diagram_files.h"
#include "report/figure_report.h"
#include "report/latex.h"
#include "report/manifold_report.h"
#include "report/page.h"
#include "report/simulation_files.h"
#include "report/summary.h"
#include "report/whole_states.h"
#include "report/window_report.h"

/* In the order of the summary's list of files. */
static bool write_tables(const results *all, folder *f, failure *why) {
    return write_diagram_files(results_shown(all), f, why) && write_circle_files(all, f, why) &&
           write_window_file(all, f, why) && write_simulation_files(results_shown(all), f, why) &&
           write_whole_states(all, f, why) && write_basin_files(all, f, why) &&
           write_manifold_files(all, f, why) && write_connection_files(all, f, why) &&
           write_shown_files(all, f, why);
}

static bool publish(results *all, bool with_figures, watcher watch, folder *f, text *summary,
                    failure *why) {
    figure_list drawn = {0};
    if (!write_tables(all, f, why) || (with_figures && watcher_proceed(watch, "figures", 0, 1) &&
                                       !draw_figures(all, f, &all->asked->warnings, &drawn, why)))
        return false;
    all->asked->interrupted = !watcher_proceed(watch, "summary", 0, 1);
    if (all->asked->interrupted)
        notes_add(&all->asked->errors, "interrupted; what had been computed is saved");
    return (!folder_on_disk(f) ||
            (write_latex(results_shown(all), f, why) && write_page(all, &drawn, f, why))) &&
           summary_text(all, f, summary, why) && folder_write(f, SUMMARY_FILE, summary, why) &&
           folder_publish(f, why);
}

bool save_results(results *all, bool with_figures, watcher watch, folder *f, text *summary,
                  failure *why) {
    if (publish(all, with_figures, watch, f, summary, why))
        return true;
    failure unused;
    notes_add(&all->asked->errors, "%s", why->message);
    text_free(summary);
    summary_text(all, NULL, summary, &unused);
    return false;
}
