/* Run by the build: supra-manual MAN_PAGE BASH_COMPLETION MARKDOWN */
#include "cli/manual/manual.h"
#include "cli/output.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

int main(int count, char **words)
{
    const struct markup *const markups[] = {&man_markup, NULL, &markdown_markup};
    if (count != 1 + (int)LENGTH(markups))
        return usage_error("name the man page, the completion script and the Markdown page");
    int code = EXIT_DONE;
    for (size_t i = 0; i < LENGTH(markups) && code == EXIT_DONE; i++) {
        if (!freopen(words[i + 1], "w", stdout))
            return run_error("cannot write '%s': %s", words[i + 1], strerror(errno));
        if (markups[i])
            write_reference(markups[i]);
        else
            write_completion();
        code = output_finish(EXIT_DONE);
    }
    return code;
}
