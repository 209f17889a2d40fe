/* Doubles to text and back, with a decimal point in every locale. */
#ifndef BIFMAP_BASE_NUMBER_H
#define BIFMAP_BASE_NUMBER_H

#include <stddef.h>

enum { NUMBER_BYTES = 32 };

typedef struct number_text {
    char text[NUMBER_BYTES];
} number_text;

/* The double nearest to a decimal literal. */
double number_parse(const char *literal);

/* Writes the fewest of 15, 16 or 17 digits that read back to `value`, less trailing zeros, into
 * NUMBER_BYTES of room, and returns their length. A value that is not finite gives "". */
size_t number_write(char *out, double value);

/* For use as an argument: printf("%s", number_exact(x).text). */
number_text number_exact(double value);
number_text number_rounded(double value, int digits);

#endif
