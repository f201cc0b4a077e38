/* The --at option: which values of which axes a picture shows. */
#include "cli/output.h"
#include "cli/plot/view.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Values that a listing rounds to ten digits still name their place. */
static const double SAME_VALUE = 1e-9;

static int find_axis(struct view *view, char *name, struct view_axis **axis)
{
    for (char *dash = name; (dash = strchr(dash, '-'));)
        *dash = '_';
    *axis = view_named(view, name);
    if (*axis)
        return EXIT_DONE;
    char *names = string_of("%s", "");
    for (size_t i = 0; i < view->axis_count; i++)
        string_add(&names, "%s%s", i ? ", " : "", view->axes[i].name);
    print_error("--at: '%s' is no axis of this picture; choose among %s", name, names);
    free(names);
    return EXIT_USAGE;
}

static int pick(struct view *view, struct view_axis *axis, const char *text)
{
    char *end = NULL;
    const double wanted = strtod(text, &end);
    if (!axis || end == text || *end || !isfinite(wanted))
        return usage_error("--at: cannot read '%s'; write it as in --at omega=0.8,0.9", text);
    uint64_t index = 0;
    double nearest = INFINITY;
    for (uint64_t i = 0; i < axis->size; i++) {
        const double value = view_coordinate(view, axis, i * axis->stride);
        if (fabs(value - wanted) < fabs(nearest - wanted)) {
            nearest = value;
            index = i;
        }
    }
    if (fabs(nearest - wanted) > SAME_VALUE * fabs(wanted))
        return usage_error("--at: the result has no %s of %s; the nearest is %s", axis->name, text,
                           exact_number(nearest).text);
    if (!axis->picks)
        axis->count = 0;
    axis->picks = reallocate(axis->picks, (size_t)axis->count + 1, sizeof *axis->picks);
    axis->picks[axis->count++] = index;
    return EXIT_DONE;
}

int view_select(struct view *view, const char *selection)
{
    if (!selection)
        return EXIT_DONE;
    char *copy = string_of("%s", selection);
    struct view_axis *axis = NULL;
    int code = EXIT_DONE;
    for (char *item = copy, *next; item && code == EXIT_DONE; item = next) {
        next = strchr(item, ',');
        if (next)
            *next++ = '\0';
        char *equals = strchr(item, '=');
        if (equals) {
            *equals = '\0';
            code = find_axis(view, item + strspn(item, " "), &axis);
        }
        if (code == EXIT_DONE)
            code = pick(view, axis, equals ? equals + 1 : item);
    }
    free(copy);
    return code;
}
