#include "cli/manual/manual.h"
#include "cli/output.h"

#include <ctype.h>
#include <string.h>

/* Left alone, roff would set hyphens and quotes that cannot be pasted into a shell. */
static void put_line(const char *text)
{
    static const char special[] = "\\-'^~\"";
    static const char *const escapes[] = {"\\e", "\\-", "\\(aq", "\\(ha", "\\(ti", "\\(dq"};
    if (*text == '.')
        print("\\&");
    for (size_t plain; text[plain = strcspn(text, special)]; text += plain + 1)
        print("%.*s%s", (int)plain, text, escapes[strchr(special, text[plain]) - special]);
    print("%s\n", text);
}

static void title(void)
{
    print(".\\\" -*- coding: UTF-8 -*-\n"
          ".TH SUPRA 1 \"\" \"supra %s\" \"User Commands\"\n.nh\n.ad l\n"
          ".SH NAME\nsupra, supra\\-mpi \\- %s\n"
          ".SH SYNOPSIS\n.B supra\n.I COMMAND\n.RI [ options ]\n.SH DESCRIPTION\n",
          supra_version(), program_summary);
}

static void heading(const char *text)
{
    print(".SH ");
    for (; *text; text++)
        print("%c", toupper((unsigned char)*text));
    print("\n");
}

static void paragraph(const char *text)
{
    print(".PP\n");
    put_line(text);
}

static void code(const char *line)
{
    print(".B ");
    put_line(line);
}

static void list(const char *term_heading, const char *meaning_heading)
{
    (void)meaning_heading;
    print(".SS ");
    put_line(term_heading);
}

static void item(const char *term, const char *meaning)
{
    print(".TP\n");
    code(term);
    put_line(meaning);
}

static void example(const struct example *shown)
{
    print(".TP\nExample: \\c\n");
    code(shown->line);
    put_line(shown->meaning);
}

const struct markup man_markup = {title, heading, paragraph, code, list, item, example};
