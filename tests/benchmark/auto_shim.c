/* Presents a bifmap plugin to AUTO-07p as its Fortran user routines, so that both programs run the
 * same code for the map and its derivatives. Every argument is passed by reference, as Fortran
 * does. */
#include <bifmap/plugin.h>

enum { MOST_ENTRIES = 4096 };

void func_(const int *n, const double *x, const int *active, const double *p,
           const int *derivatives, double *next, double *by_state, double *by_parameter) {
    const bifmap_plugin *plugin = &bifmap_model_plugin;
    const size_t size = (size_t)*n, m = plugin->parameter_count, varied = (size_t)active[0] - 1;
    plugin->map(x, p, next);
    if (*derivatives < 1)
        return;
    plugin->jacobian(x, p, by_state);
    for (size_t i = 0; i < size; i++) /* Fortran stores by columns */
        for (size_t j = 0; j < i; j++) {
            const double entry = by_state[i * size + j];
            by_state[i * size + j] = by_state[j * size + i];
            by_state[j * size + i] = entry;
        }
    if (*derivatives < 2)
        return;
    double all[MOST_ENTRIES];
    plugin->parameter_jacobian(x, p, all);
    for (size_t i = 0; i < size; i++)
        by_parameter[varied * size + i] = all[i * m + varied];
}

void stpnt_(const int *n, double *x, double *p, const double *time) {
    (void)time;
    for (int i = 0; i < *n; i++)
        x[i] = bifmap_model_plugin.start[i];
    for (size_t j = 0; j < bifmap_model_plugin.parameter_count; j++)
        p[j] = bifmap_model_plugin.parameter_defaults[j];
}

/* These serve other kinds of problem. */
void bcnd_(void) {}
void icnd_(void) {}
void fopt_(void) {}
void pvls_(void) {}
