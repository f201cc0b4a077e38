#include "support/testing.h"

#include <ftw.h>
#include <stdio.h>
#include <unistd.h>

/* SplitMix64. */
uint64_t random_next(uint64_t *seed)
{
    uint64_t z = *seed += 0x9e3779b97f4a7c15U;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9U;
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebU;
    return z ^ (z >> 31);
}

double random_between(uint64_t *seed, double low, double high)
{
    return low + (high - low) * ldexp((double)(random_next(seed) >> 11), -53);
}

static int remove_entry(const char *path, const struct stat *facts, int type, struct FTW *place)
{
    (void)facts, (void)type, (void)place;
    return remove(path);
}

int enter_scratch_folder(void **state)
{
    char *folder = strdup(BUILD_DIR "/scratch-XXXXXX");
    *state = folder;
    return folder && mkdtemp(folder) ? chdir(folder) : -1;
}

int leave_scratch_folder(void **state)
{
    const int failed = chdir(BUILD_DIR) || nftw(*state, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
    free(*state);
    return failed;
}

void write_file(const char *path, const void *bytes, size_t size)
{
    FILE *file = fopen(path, "wb");
    require(file, "cannot write %s", path);
    assert_int_equal(fwrite(bytes, 1, size, file), size);
    assert_int_equal(fclose(file), 0);
}

char *read_file(const char *path, size_t *size)
{
    struct stat facts;
    FILE *file = fopen(path, "rb");
    require(file && fstat(fileno(file), &facts) == 0, "cannot read %s", path);
    char *bytes = calloc((size_t)facts.st_size + 1, 1);
    require(bytes, "out of memory");
    const size_t length = fread(bytes, 1, (size_t)facts.st_size, file);
    assert_int_equal(fclose(file), 0);
    if (size)
        *size = length;
    return bytes;
}
