#include "cli/commands.h"
#include "cli/signals.h"

int main(int count, char **words)
{
    signals_start();
    return run_command_line(count, words);
}
