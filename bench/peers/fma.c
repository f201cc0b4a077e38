/* The machine's peak rate of fused multiply-adds on its widest vectors of doubles, on all cores.
 * Prints the rate, counting each lane. */
#include "../../host/base/clock.h"

#include <stdio.h>

#if defined(__AVX512F__)
enum { LANES = 8 };
#elif defined(__AVX__)
enum { LANES = 4 };
#else
enum { LANES = 2 };
#endif
typedef double vector __attribute__((vector_size(LANES * sizeof(double))));

/* Enough independent sums to fill two pipelines five deep, and few enough for 16 registers. */
enum { SUMS = 12, ROUNDS = 50000000 };

static volatile double factor = 0.5, sink;

static void multiply_and_add(void)
{
    const vector zero = {0}, scale = zero + factor, offset = zero + 2 * factor;
    vector sums[SUMS];
    for (int i = 0; i < SUMS; i++)
        sums[i] = zero + i * factor;
    for (int round = 0; round < ROUNDS; round++) {
#pragma GCC unroll 12
        for (int i = 0; i < SUMS; i++)
            sums[i] = sums[i] * scale + offset;
    }
    vector total = zero;
    for (int i = 0; i < SUMS; i++)
        total += sums[i];
    double lanes = 0;
    for (int lane = 0; lane < LANES; lane++)
        lanes += total[lane];
#pragma omp critical
    sink = lanes;
}

int main(void)
{
    int threads = 0;
    const double start = clock_seconds();
#pragma omp parallel reduction(+ : threads)
    {
        multiply_and_add();
        threads++;
    }
    printf("%.6g\n", (double)threads * ROUNDS * SUMS * LANES / (clock_seconds() - start));
    return 0;
}
