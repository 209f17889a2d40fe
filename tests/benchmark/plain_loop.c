/* The harvesting map's sweep as one would write it by hand. */
#include <stdio.h>

enum { VALUES = 4096, STEPS = 100000 };

int main(void) {
    double sum = 0;
    for (int i = 0; i < VALUES; i++) {
        const double r = 2 + 1.8 * i / (VALUES - 1), a = 1.5, b = 3, c = 0.9, h = 0.02;
        double x = 0.4, y = 0.3;
        for (int step = 0; step < STEPS; step++) {
            const double next = r * x * (1 - x) - a * x * y - h * x;
            y = (1 - c) * y + b * x * y;
            x = next;
        }
        sum += x;
    }
    printf("%g\n", sum);
    return 0;
}
