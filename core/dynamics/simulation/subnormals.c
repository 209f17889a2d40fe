#include "dynamics/simulation/subnormals.h"

#if defined(__SSE2__)

#include <xmmintrin.h>

enum { FLUSHING = 0x8040 }; /* flush to zero, and denormals are zero */

static uint64_t present_mode(void) {
    return _mm_getcsr();
}

void subnormals_restore(uint64_t mode) {
    _mm_setcsr((unsigned)mode);
}

#elif defined(__aarch64__)

enum { FLUSHING = 1 << 24 };

static uint64_t present_mode(void) {
    uint64_t mode = 0;
    __asm__ volatile("mrs %0, fpcr" : "=r"(mode));
    return mode;
}

void subnormals_restore(uint64_t mode) {
    __asm__ volatile("msr fpcr, %0" : : "r"(mode));
}

#else

enum { FLUSHING = 0 };

static uint64_t present_mode(void) {
    return 0;
}

void subnormals_restore(uint64_t mode) {
    (void)mode;
}

#endif

uint64_t subnormals_flush(void) {
    const uint64_t mode = present_mode();
    subnormals_restore(mode | FLUSHING);
    return mode;
}
