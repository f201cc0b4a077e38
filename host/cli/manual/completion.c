/* Bash completion. Where it offers nothing, bash falls back on file names. */
#include "cli/manual/manual.h"
#include "cli/options.h"
#include "cli/output.h"

static void put_command_names(void)
{
    for (const struct command *const *command = all_commands; *command; command++)
        print("%s%s", command == all_commands ? "" : " ", (*command)->name);
}

static void put_command(const struct command *command)
{
    struct option_list options = options_of(command);
    print("    %s)\n        options='", command->name);
    for (size_t i = 0; i < options.count; i++)
        print("%s--%s", i ? " " : "", options.items[i].name);
    print("'\n");
    for (size_t i = 0; i < options.count; i++)
        if (options.items[i].choices)
            print("        [[ $previous == --%s ]] && words='%s'\n", options.items[i].name,
                  options.items[i].choices);
    if (command == &help_command)
        print("        words=$commands\n");
    print("        ;;\n");
    options_free(&options);
}

void write_completion(void)
{
    print("# Bash completion for supra. Generated from the commands' own descriptions.\n"
          "# shellcheck shell=bash\n"
          "_supra() {\n"
          "    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}\n"
          "    local word words='' options='' commands='");
    put_command_names();
    print("'\n"
          "    # Bash splits --name=value into three words.\n"
          "    [[ $current == = ]] && current=''\n"
          "    [[ $previous == = ]] && previous=${COMP_WORDS[COMP_CWORD - 2]}\n"
          "    case ${COMP_WORDS[1]} in\n");
    for (const struct command *const *command = all_commands; *command; command++)
        put_command(*command);
    print("    esac\n"
          "    if ((COMP_CWORD == 1)); then\n"
          "        words=$commands options='--help --version'\n"
          "    fi\n"
          "    [[ $current == -* ]] && words=$options\n"
          "    COMPREPLY=()\n"
          "    for word in $words; do\n"
          "        [[ $word == \"$current\"* ]] && COMPREPLY+=(\"$word\")\n"
          "    done\n"
          "    return 0\n"
          "}\n"
          "complete -o default -F _supra supra supra-mpi\n");
}
