/* Pictures that the other commands make of their results. */
#ifndef SUPRA_CLI_PLOT_PLOT_H
#define SUPRA_CLI_PLOT_PLOT_H

#include <supra/supra.h>

#include <stdbool.h>

/* Draws result.h5 as result.png and, unless quiet, prints where it is. Returns an exit code:
 * EXIT_DONE also when gnuplot is missing or fails, after a warning that says what to do. */
int plot_beside_result(supra_result *result, const char *result_path, bool quiet);

/* Prints a small picture of a map, if standard output is a colour terminal. */
void preview_map(supra_result *result);

#endif
