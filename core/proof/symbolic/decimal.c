#include "proof/symbolic/decimal.h"

#include <ctype.h>
#include <stdlib.h>

enum { MOST_EXPONENT = 1000 };

bool rational_of_digits(fmpq_t value, const char *digits) {
    fmpq_zero(value);
    for (bool fraction = false; isdigit((unsigned char)*digits) || *digits == '.'; digits++) {
        fraction = fraction || *digits == '.';
        if (*digits == '.')
            continue;
        fmpz_mul_ui(fmpq_numref(value), fmpq_numref(value), 10);
        fmpz_add_ui(fmpq_numref(value), fmpq_numref(value), (ulong)(*digits - '0'));
        fmpz_mul_ui(fmpq_denref(value), fmpq_denref(value), fraction ? 10 : 1);
    }
    const long exponent = *digits ? strtol(digits + 1, NULL, 10) : 0;
    const bool fits = -MOST_EXPONENT <= exponent && exponent <= MOST_EXPONENT;
    fmpz *scaled = exponent < 0 ? fmpq_denref(value) : fmpq_numref(value);
    for (long i = 0; fits && i < labs(exponent); i++)
        fmpz_mul_ui(scaled, scaled, 10);
    fmpq_canonicalise(value);
    return fits;
}
