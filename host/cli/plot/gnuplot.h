/* Turns a script into a picture file. */
#ifndef SUPRA_CLI_PLOT_GNUPLOT_H
#define SUPRA_CLI_PLOT_GNUPLOT_H

#include "cli/plot/script.h"

#include <stdbool.h>

enum drawing_flags {
    DRAW_KEEP_SCRIPT = 1, /* x.png also gets x.gp and x.gp.dat, even if gnuplot is missing */
    DRAW_OPTIONAL = 2     /* the command succeeds without the picture: warn instead of an error */
};

/* Whether `path` ends in .png, .svg or .pdf, in a folder that can be written. If not, says so. */
bool gnuplot_accepts(const char *path);

/* Draws the picture and puts it at `path` in one step, or prints why not and returns false. The
 * script need not set a terminal, an output or the style that all our pictures share. */
bool gnuplot_draw(struct script *script, const char *path, unsigned flags);

/* Where gnuplot_draw keeps the script of the picture at `path`. Lasts as long as the script. */
const char *gnuplot_script_path(struct script *script, const char *path);

#endif
