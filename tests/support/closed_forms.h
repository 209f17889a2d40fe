/* The bundled models' bifurcation values, by hand from their Jacobians. With J = I + delta*A, and G
 * and H the trace and determinant of A, a flip has 4 + 2 delta G + delta^2 H = 0, and a
 * Neimark-Sacker point G + delta H = 0. */
#ifndef BIFMAP_TESTS_CLOSED_FORMS_H
#define BIFMAP_TESTS_CLOSED_FORMS_H

typedef struct planar_flow {
    double trace, determinant;
} planar_flow;

/* At the interior fixed point, x = d/(m b). */
static inline planar_flow euler_flow(double a, double b, double m, double d) {
    const double x = d / (m * b);
    return (planar_flow){-a * x, a * d * (1 - x)};
}

/* With c = alpha gamma/beta, the interior point has G = 3c/2 - mu - beta/2, H = beta (mu - c)/2. */
static inline double square_root_flip(double delta, double alpha, double beta, double gamma) {
    const double c = alpha * gamma / beta;
    return (4 + delta * (3 * c - beta) - delta * delta * beta * c / 2) /
           (2 * delta - delta * delta * beta / 2);
}

static inline double square_root_torus(double mu, double alpha, double beta, double gamma) {
    const double c = alpha * gamma / beta;
    return (mu + beta / 2 - 1.5 * c) / (beta * (mu - c) / 2);
}

static inline double harvesting_torus(double b, double c, double h) {
    return b * (1 + h) / (b - 1 - c);
}

/* The interior point has x = b c/(a d - c), and det J = 1 is linear in r. */
static inline double holling_torus(double a, double b, double c, double d) {
    const double x = b * c / (a * d - c), gain = (x + c * b) / (b + x);
    return gain / (gain * (1 - x) - x);
}

#endif
