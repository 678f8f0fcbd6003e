/* The plain loop for any generator. The compiler is given the type of a WORD, the SEED, and the STEP, which changes x
   and perhaps y and z. It prints the period.

   With BRENT it uses Brent's method, for a seed that may be on a tail. With STEPS it stops after so many. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

typedef uint32_t u32;
typedef uint64_t u64;
typedef unsigned __int128 u128;

#ifndef STEPS
#define STEPS UINT64_MAX
#endif

int main(void) {
    /* The compiler must not work the walk out for itself. */
    volatile WORD seed[] = {SEED, 0, 0, 0};
    WORD x = seed[0], y = seed[1], z = seed[2], x0 = x, y0 = y, z0 = z;
    u64 steps = 0, marked = 0;
    do {
#ifdef BRENT
        if ((steps & (steps - 1)) == 0)
            x0 = x, y0 = y, z0 = z, marked = steps;
#endif
        STEP;
        steps++;
    } while ((x != x0 || y != y0 || z != z0) && (STEPS == UINT64_MAX || steps < STEPS));
    printf("%llu\n", (unsigned long long)(steps - marked));
}
