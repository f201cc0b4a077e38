#include "job/path.h"

#include "base/text.h"
#include "job/bounds.h"
#include "job/words.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const char *file_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

supra_status path_beside(const char *beside, const char *name, char **path)
{
    struct text text = {0};
    if (beside && name[0] != '/')
        text_add(&text, "%.*s", (int)(file_name(beside) - beside), beside);
    text_add(&text, "%s", name);
    return text_finish(&text, path);
}

static supra_status folder_of(const char *path, char **folder)
{
    return path_beside(path, strchr(path, '/') ? "" : "./", folder);
}

static supra_status check_folder(const char *folder)
{
    if (access(folder, W_OK | X_OK) == 0)
        return SUPRA_OK;
    if (errno == ENOENT || errno == ENOTDIR)
        return FAIL(SUPRA_ERROR_ARGUMENT,
                    "the output folder \"%s\" does not exist; create it or choose another",
                    shown(folder).text);
    return FAIL(SUPRA_ERROR_ARGUMENT,
                "cannot write in the output folder \"%s\": %s; choose another", shown(folder).text,
                strerror(errno));
}

supra_status output_check(const char *path)
{
    struct stat facts;
    if (stat(path, &facts) == 0 && !S_ISREG(facts.st_mode))
        return FAIL(SUPRA_ERROR_ARGUMENT, "the output \"%s\" is a %s; name a file, such as map.h5",
                    shown(path).text, S_ISDIR(facts.st_mode) ? "folder" : "device or pipe");
    if (strlen(file_name(path)) > MAX_OUTPUT_NAME)
        return FAIL(SUPRA_ERROR_ARGUMENT, "the output's name \"%s\" is over %d bytes; shorten it",
                    shown(file_name(path)).text, MAX_OUTPUT_NAME);
    char *folder = NULL;
    TRY(folder_of(path, &folder));
    const supra_status status = check_folder(folder);
    free(folder);
    return status;
}

supra_status output_resolve(const char *path, char **resolved)
{
    char *folder = NULL;
    TRY(folder_of(path, &folder));
    char *real = realpath(folder, NULL);
    struct text text = {0};
    text_add(&text, "%s/%s", real ? real : folder, file_name(path));
    free(real);
    free(folder);
    return text_finish(&text, resolved);
}
