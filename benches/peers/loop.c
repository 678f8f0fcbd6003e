/* The plain loop, with the modulus M and the product's type T given to the compiler. It prints the period. */
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv) {
    unsigned long long a = strtoull(argv[1], 0, 10), u0 = strtoull(argv[2], 0, 10), u = u0, steps = 0;
    do {
        u = (T)u * a % (M);
        steps++;
    } while (u != u0);
    printf("%llu\n", steps);
}
