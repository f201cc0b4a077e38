/* The manual and the completion script, written to stdout from the commands' own descriptions. */
#ifndef SUPRA_CLI_MANUAL_MANUAL_H
#define SUPRA_CLI_MANUAL_MANUAL_H

#include "cli/help.h"

/* How one format sets the parts of the reference. */
struct markup {
    void (*title)(void);
    void (*heading)(const char *text);
    void (*paragraph)(const char *text);
    void (*code)(const char *line);
    void (*list)(const char *term_heading, const char *meaning_heading);
    void (*item)(const char *term, const char *meaning);
    void (*example)(const struct example *example);
};

extern const struct markup man_markup, markdown_markup;

void write_reference(const struct markup *markup);
void write_completion(void);

#endif
