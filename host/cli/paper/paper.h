/* The computations behind the paper's figures, and the check of its claims. */
#ifndef SUPRA_CLI_PAPER_PAPER_H
#define SUPRA_CLI_PAPER_PAPER_H

#include <supra/supra.h>

enum study {
    SINE_GORDON_TRACE,        /* the amplitudes just below and above the threshold */
    DOUBLE_SINE_GORDON_TRACE, /* likewise */
    DAMPING_MAP,              /* over damping, the frequencies 0.8 and 0.9, and amplitude */
    FREQUENCY_MAP,            /* over frequency and amplitude */
    STUDY_COUNT
};

/* Prints each claim beside what the results show. Returns the exit code. */
int check_claims(supra_result *const results[STUDY_COUNT]);

#endif
