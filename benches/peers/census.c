/* Every cycle of a STEP that changes x, among so many STATES, with a bit for each. It prints how many cycles there are,
   and how many states lie on them. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

typedef uint32_t u32;
typedef uint64_t u64;

int main(void) {
    u64 *visited = calloc(STATES / 64 + 1, sizeof(u64)), cycles = 0, on_cycles = 0;
    for (u64 seed = 0; seed < STATES; seed++) {
        WORD x = seed;
        u64 length = 0;
        for (; !(visited[x / 64] >> x % 64 & 1); length++) {
            visited[x / 64] |= 1ULL << x % 64;
            STEP;
        }
        /* The path stopped at a visited state. If that is one of its own, it has closed a new cycle. */
        WORD end = x;
        for (x = seed; length > 0 && x != end; length--) {
            STEP;
        }
        cycles += length > 0;
        on_cycles += length;
    }
    printf("%llu %llu\n", (unsigned long long)cycles, (unsigned long long)on_cycles);
}
