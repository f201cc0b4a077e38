#include "cli/output.h"
#include "cli/signals.h"

int main(int count, char **words)
{
    output_start();
    signals_start();
    return run_command_line(count, words);
}
