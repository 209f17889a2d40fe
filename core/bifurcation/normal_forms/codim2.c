#include "bifurcation/normal_forms/codim2.h"

#include "base/vector.h"
#include "bifurcation/normal_forms/codim1.h"

/* A 1:1 resonance is located to about this, and a sign below it means nothing. */
#define LOCATED_WITHIN 1e-9

static double part(const forms *f, vec p, vec v) {
    return creal(forms_pair(f, p, v));
}

static void cusp(forms *f, named_value *out) {
    const eigenpair e = forms_eigenpair(f, 0);
    const vec q = e.q, h2 = forms_resolve_beside(f, e, FORMS(f, {1, {q, q}}));
    out[0] = (named_value){"c", part(f, e.p, FORMS(f, {1, {q, q, q}}, {3, {q, h2}})) / 6};
}

static void generalized_flip(forms *f, named_value *out) {
    const eigenpair e = forms_eigenpair(f, -2);
    const vec q = e.q, h2 = forms_resolve(f, 0, FORMS(f, {1, {q, q}}));
    const vec h3 = forms_resolve_beside(f, e, FORMS(f, {1, {q, q, q}}, {3, {q, h2}}));
    const vec h4 = forms_resolve(
        f, 0, FORMS(f, {1, {q, q, q, q}}, {6, {q, q, h2}}, {4, {q, h3}}, {3, {h2, h2}}));
    const vec fifth = FORMS(f, {1, {q, q, q, q, q}}, {10, {q, q, q, h2}}, {15, {q, h2, h2}},
                            {10, {q, q, h3}}, {10, {h2, h3}}, {5, {q, h4}});
    out[0] = (named_value){"g", part(f, e.p, fifth) / 120};
}

/* The centre manifold is the sum of h_jk w^j conj(w)^k / (j! k!). The term of h22 that has the
 * factor d vanishes here. */
static void chenciner(forms *f, double angle, named_value *out) {
    const torus_expansion t = expand_torus(f, angle);
    const double complex multiplier = 1 + t.critical.excess;
    const vec q = t.critical.q, qc = t.qc, h20 = t.h20, h11 = t.h11, h02 = forms_conjugate(f, h20);
    const vec h30 =
        forms_resolve(f, excess_at_angle(3 * angle), FORMS(f, {1, {q, q, q}}, {3, {q, h20}}));
    const vec h21 = forms_resolve_beside(f, t.critical, t.r21), h12 = forms_conjugate(f, h21);
    const vec h31 = forms_resolve(f, excess_at_angle(2 * angle),
                                  FORMS(f, {1, {q, q, q, qc}}, {3, {q, q, h11}}, {3, {q, qc, h20}},
                                        {3, {q, h21}}, {1, {qc, h30}}, {3, {h11, h20}},
                                        {-6 * t.c1 * multiplier, {h20}}));
    const vec h22 = forms_resolve(f, 0,
                                  FORMS(f, {1, {q, q, qc, qc}}, {1, {q, q, h02}},
                                        {1, {qc, qc, h20}}, {4, {q, qc, h11}}, {1, {h20, h02}},
                                        {2, {h11, h11}}, {2, {q, h12}}, {2, {qc, h21}}));
    const vec r32 =
        FORMS(f, {1, {q, q, q, qc, qc}}, {1, {q, q, q, h02}}, {6, {q, q, qc, h11}},
              {3, {q, qc, qc, h20}}, {3, {q, h20, h02}}, {6, {q, h11, h11}}, {3, {q, q, h12}},
              {6, {q, qc, h21}}, {6, {qc, h11, h20}}, {1, {qc, qc, h30}}, {3, {h20, h12}},
              {6, {h11, h21}}, {3, {q, h22}}, {1, {h02, h30}}, {2, {qc, h31}});
    const double complex c2 = forms_pair(f, t.critical.p, r32) / 12;
    const double twist = cimag(conj(multiplier) * t.c1);
    out[0] = (named_value){"L2", creal(conj(multiplier) * c2) + twist * twist / 2};
}

static void resonance_1(forms *f, jordan_chain j, named_value *out) {
    const vec b00 = FORMS(f, {1, {j.q0, j.q0}});
    const double a = part(f, j.p0, b00) / 2,
                 b = part(f, j.p0, FORMS(f, {1, {j.q0, j.q1}})) + part(f, j.p1, b00);
    const double negligible = LOCATED_WITHIN * (fabs(a) + fabs(b)) + forms_error(f, j.p0);
    const bool zero = fabs(a) <= negligible || fabs(b - 2 * a) <= negligible;
    out[0] = (named_value){"s", isnan(a + b) ? a + b : zero ? 0 : sign_of(a * (b - 2 * a))};
}

static void resonance_2(forms *f, jordan_chain j, named_value *out) {
    const vec q0 = j.q0, q1 = j.q1, h20 = forms_resolve(f, 0, FORMS(f, {1, {q0, q0}}));
    const vec h11 = forms_resolve(f, 0, FORMS(f, {1, {q0, q1}}, {1, {h20}}));
    const vec r30 = FORMS(f, {1, {q0, q0, q0}}, {3, {q0, h20}});
    const vec r21 = FORMS(f, {1, {q0, q0, q1}}, {1, {q1, h20}}, {2, {q0, h11}});
    const double c1 = part(f, j.p0, r30) / 6, d1 = (part(f, j.p0, r21) + part(f, j.p1, r30)) / 2;
    out[0] = (named_value){"c", 4 * c1};
    out[1] = (named_value){"d", -2 * d1 - 6 * c1};
}

static void resonance_3(forms *f, named_value *out) {
    const eigenpair e = forms_eigenpair(f, excess_at_angle(2 * M_PI / 3));
    const vec q = e.q, qc = forms_conjugate(f, q), b02 = FORMS(f, {1, {qc, qc}});
    const double b1 = forms_divisor(f, e.p, cabs(forms_pair(f, e.p, b02))) / 2;
    const vec h20 = forms_conjugate(f, forms_resolve_beside(f, e, b02));
    const vec h11 = forms_resolve(f, 0, FORMS(f, {1, {q, qc}}));

    const double complex c1 =
        forms_pair(f, e.p, FORMS(f, {1, {q, q, qc}}, {2, {q, h11}}, {1, {qc, h20}})) / 2;
    out[0] = (named_value){"re_c1", (creal(conj(1 + e.excess) * c1) / (b1 * b1) - 1) / 3};
}

static void resonance_4(forms *f, named_value *out) {
    const torus_expansion t = expand_torus(f, M_PI / 2);
    const vec r03 = FORMS(f, {1, {t.qc, t.qc, t.qc}}, {3, {t.qc, forms_conjugate(f, t.h20)}});
    const double d1 = forms_divisor(f, t.critical.p, cabs(forms_pair(f, t.critical.p, r03))) / 6;
    out[0] = (named_value){"re_A0", cimag(t.c1) / d1};
    out[1] = (named_value){"im_A0", -creal(t.c1) / d1};
}

static void fold_flip(forms *f, named_value *out) {
    const eigenpair fold = forms_eigenpair(f, 0), flip = forms_eigenpair(f, -2);
    const double a = part(f, fold.p, FORMS(f, {0.5, {fold.q, fold.q}})),
                 b = part(f, fold.p, FORMS(f, {0.5, {flip.q, flip.q}}));
    const double e = part(f, flip.p, FORMS(f, {1, {fold.q, flip.q}}));
    out[0] = (named_value){"a_over_e", a / forms_divisor(f, flip.p, e)};
    out[1] = (named_value){"be", b * e};
}

bool codim2_coefficients(forms *f, special_point *point) {
    named_value *out = point->coefficients;
    jordan_chain chain;
    if ((point->type == POINT_R1 || point->type == POINT_R2) &&
        !forms_jordan_chain(f, point->type == POINT_R1 ? 0 : -2, &chain))
        return false;
    switch (point->type) {
    case POINT_CP: cusp(f, out); break;
    case POINT_GPD: generalized_flip(f, out); break;
    case POINT_CH: chenciner(f, point->angle, out); break;
    case POINT_R1: resonance_1(f, chain, out); break;
    case POINT_R2: resonance_2(f, chain, out); break;
    case POINT_R3: resonance_3(f, out); break;
    case POINT_R4: resonance_4(f, out); break;
    case POINT_LPPD: fold_flip(f, out); break;
    default: break;
    }
    return true;
}
