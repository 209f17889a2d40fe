/* Arb, which has been part of FLINT since FLINT 3. */
#ifndef BIFMAP_CERTIFY_BALLS_H
#define BIFMAP_CERTIFY_BALLS_H

#include <mpfr.h> /* first, or FLINT leaves out the functions that use it */

#if __has_include(<flint/arb.h>)
#include <flint/acb.h>
#include <flint/acb_mat.h>
#include <flint/arb_fmpz_poly.h>
#include <flint/arb_hypgeom.h>
#include <flint/arb_mat.h>
#include <flint/arb_poly.h>
#else
#include <acb_mat.h>
#include <arb_fmpz_poly.h>
#include <arb_hypgeom.h>
#include <arb_poly.h>
#endif

#endif
