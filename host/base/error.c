#include "base/error.h"

#include "base/text.h"

#include <stdarg.h>
#include <string.h>

static _Thread_local char last_error[ERROR_BYTES];

void error_set(const char *format, ...)
{
    char message[ERROR_BYTES];
    va_list arguments;
    va_start(arguments, format);
    format_c_list(message, sizeof message, format, arguments);
    va_end(arguments);
    memcpy(last_error, message, strlen(message) + 1);
}

const char *supra_last_error(void)
{
    return last_error;
}
