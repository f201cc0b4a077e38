#include "cli/manual/manual.h"
#include "cli/output.h"

#include <stdlib.h>
#include <string.h>

static void put_escaped(const char *text, const char *special)
{
    for (size_t plain; text[plain = strcspn(text, special)]; text += plain + 1)
        print("%.*s\\%c", (int)plain, text, text[plain]);
    print("%s", text);
}

/* Options are set as code. */
static void put_prose(const char *text)
{
    static const char special[] = "\\*|<`";
    for (const char *option; (option = strstr(text, "--"));) {
        char *before = string_of("%.*s", (int)(option - text), text);
        put_escaped(before, special);
        free(before);
        text = option + strspn(option, "-abcdefghijklmnopqrstuvwxyz");
        print("`%.*s`", (int)(text - option), option);
    }
    put_escaped(text, special);
}

static void title(void)
{
    print("<!-- Generated from the commands' own descriptions: "
          "cmake --build build --target supra_update_docs -->\n# Commands\n");
}

static void heading(const char *text)
{
    print("\n## %s\n", text);
}

static void paragraph(const char *text)
{
    print("\n");
    put_prose(text);
    print("\n");
}

static void code(const char *line)
{
    print("\n```text\n%s\n```\n", line);
}

static void list(const char *term_heading, const char *meaning_heading)
{
    print("\n| %s | %s |\n|---|---|\n", term_heading, meaning_heading);
}

static void item(const char *term, const char *meaning)
{
    print("| `");
    put_escaped(term, "|");
    print("` | ");
    put_prose(meaning);
    print(" |\n");
}

static void example(const struct example *shown)
{
    print("\n```sh\n# %s\n%s\n```\n", shown->meaning, shown->line);
}

const struct markup markdown_markup = {title, heading, paragraph, code, list, item, example};
