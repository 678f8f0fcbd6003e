/* Fills a buffer from a GSL generator again and again. It prints the seconds, then the last output. */
#define HAVE_INLINE
#include <gsl/gsl_rng.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

unsigned long buffer[4096];

int main(int argc, char **argv) {
    const gsl_rng_type **type = gsl_rng_types_setup();
    while (strcmp((*type)->name, argv[1])) type++;
    gsl_rng *generator = gsl_rng_alloc(*type);
    gsl_rng_set(generator, 1);
    clock_t start = clock();
    for (long round = atol(argv[2]); round > 0; round--)
        for (int i = 0; i < 4096; i++) buffer[i] = gsl_rng_get(generator);
    printf("%f %lu\n", (double)(clock() - start) / CLOCKS_PER_SEC, buffer[4095]);
}
