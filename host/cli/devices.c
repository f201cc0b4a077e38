#include "cli/arguments.h"
#include "cli/output.h"
#include "cli/table.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/utsname.h>

struct device {
    size_t index;
    supra_info *facts;
    bool named; /* by its number or name, which overrides "unusable" */
    bool wanted;
};

static const char *fact(const struct device *device, const char *key)
{
    const char *text = supra_info_text(device->facts, key);
    return text ? text : "";
}

static struct phrase bytes_fact(const struct device *device, const char *key)
{
    return bytes_phrase(supra_info_number(device->facts, key));
}

static bool contains_ignoring_case(const char *text, const char *part)
{
    for (; *text; text++)
        if (strncasecmp(text, part, strlen(part)) == 0)
            return true;
    return false;
}

static bool mark_if_meant(struct device *device, const char *word)
{
    const bool is_index = !word[strspn(word, "0123456789")];
    const bool is_all = strcasecmp(word, "all") == 0;
    const bool is_type = strcasecmp(word, "cpu") == 0 || strcasecmp(word, "gpu") == 0;
    const bool meant = is_all || (is_type    ? strcasecmp(word, fact(device, "type")) == 0
                                  : is_index ? *word && strtoull(word, NULL, 10) == device->index
                                             : contains_ignoring_case(fact(device, "name"), word));
    device->wanted |= meant;
    device->named |= meant && !is_all && !is_type;
    return meant;
}

/* Unlike a run, which settles on the best match, this takes every device that matches. */
static int mark_wanted(struct device *devices, size_t count, const char *request)
{
    for (;; request++) {
        const size_t length = strcspn(request, ",");
        char *word = string_of("%.*s", (int)length, request);
        bool found = false;
        for (size_t i = 0; i < count; i++)
            found |= mark_if_meant(&devices[i], word);
        free(word);
        if (!found)
            return usage_error("no device matches '%.*s'; 'supra devices' lists them", (int)length,
                               request);
        request += length;
        if (!*request)
            return EXIT_DONE;
    }
}

static void print_device(const struct device *device)
{
    print("Device %zu: %s%s\n", device->index, fact(device, "name"),
          strcmp(fact(device, "default"), "yes") == 0 ? " (default)" : "");
    struct table table = {.alignment = "ll", .indent = 2};
    TABLE_TEXTS(&table, "Type", fact(device, "type"), "Driver");
    table_cell(&table, "%s, %s", fact(device, "platform"), fact(device, "driver"));
    TABLE_TEXTS(&table, "Double", fact(device, "double"), "Compute");
    table_cell(&table, "%s, groups of up to %s, vectors of %s doubles or %s singles",
               counted(supra_info_number(device->facts, "compute_units"), "unit").text,
               fact(device, "max_group_size"), fact(device, "vector_width_double"),
               fact(device, "vector_width_single"));
    TABLE_TEXTS(&table, "Memory");
    table_cell(&table, "%s global, %s in one buffer, %s local",
               bytes_fact(device, "global_memory").text, bytes_fact(device, "max_allocation").text,
               bytes_fact(device, "local_memory").text);
    if (*fact(device, "unusable"))
        TABLE_TEXTS(&table, "Unusable", fact(device, "unusable"));
    table_print(&table);
}

struct tally {
    int passed, failed;
};

static void check_one(const struct device *device, const char *kernel, const char *precision,
                      struct tally *tally)
{
    print("  %-5s  %-6s  ", kernel, precision);
    if (strcmp(precision, "double") == 0 && strcmp(fact(device, "double"), "no") == 0) {
        print("skipped: the device has no double precision\n");
        return;
    }
    output_flush(); /* if a driver crashes, the report shows where */
    supra_info *report = NULL;
    if (supra_device_check(device->index, kernel, precision, &report) != SUPRA_OK) {
        print("FAILED: %s\n", supra_last_error());
        tally->failed++;
        return;
    }
    const bool passed = strcmp(supra_info_text(report, "passed"), "yes") == 0;
    print("%s: %s, worst error %.2g, allowed %.2g\n%17s%s\n", passed ? "passed" : "FAILED",
          counted(supra_info_number(report, "chains"), "chain").text,
          supra_info_number(report, "worst_error"), supra_info_number(report, "allowed_error"), "",
          supra_info_text(report, "plan"));
    tally->passed += passed;
    tally->failed += !passed;
    supra_info_destroy(report);
}

static bool is_asked_for(const struct arguments *arguments, const char *option, const char *value)
{
    const char *asked = argument_text(arguments, option);
    return !asked || strcmp(asked, value) == 0;
}

static void check_device(const struct arguments *arguments, const struct device *device,
                         struct tally *tally)
{
    static const char *const kernels[] = {"group", "lanes"};
    static const char *const precisions[] = {"double", "single"};
    if (*fact(device, "unusable") && !device->named) {
        print("  Skipped; --device %zu checks it all the same\n", device->index);
        return;
    }
    for (size_t k = 0; k < LENGTH(kernels); k++)
        for (size_t p = 0; p < LENGTH(precisions); p++)
            if (is_asked_for(arguments, "kernel", kernels[k]) &&
                is_asked_for(arguments, "precision", precisions[p]))
                check_one(device, kernels[k], precisions[p], tally);
}

static void print_system(void)
{
    struct utsname system;
    print("supra %s", supra_version());
    if (uname(&system) >= 0)
        print(" on %s %s, %s", system.sysname, system.release, system.machine);
    print("\n\n");
}

static int conclude(struct tally tally)
{
    print("\n%s passed, %d failed\n", counted(tally.passed, "check").text, tally.failed);
    if (tally.failed)
        return run_error("a check failed; update the driver or choose another --device, and paste "
                         "this report into a bug report");
    if (!tally.passed)
        return run_error("nothing could be checked; choose another --device or --precision");
    return EXIT_DONE;
}

static int report(const struct arguments *arguments, const struct device *devices, size_t count)
{
    const bool check = argument_flag(arguments, "check");
    if (check)
        print_system();
    struct tally tally = {0};
    const char *gap = "";
    for (const struct device *device = devices; device < devices + count; device++) {
        if (!device->wanted)
            continue;
        print("%s", gap);
        gap = "\n";
        print_device(device);
        if (check)
            check_device(arguments, device, &tally);
    }
    return check ? conclude(tally) : EXIT_DONE;
}

static int run_devices(const struct arguments *arguments)
{
    if (!argument_flag(arguments, "check") &&
        (argument_text(arguments, "kernel") || argument_text(arguments, "precision")))
        return usage_error("--kernel and --precision choose what is checked; add --check");
    size_t count = 0;
    int code = exit_code_of(supra_device_count(&count));
    struct device *devices = allocate(count, sizeof *devices);
    for (size_t i = 0; i < count && code == EXIT_DONE; i++) {
        devices[i].index = i;
        code = exit_code_of(supra_device_describe(i, &devices[i].facts));
    }
    const char *request = argument_text(arguments, "device");
    if (code == EXIT_DONE)
        code = mark_wanted(devices, count, request ? request : "all");
    if (code == EXIT_DONE)
        code = report(arguments, devices, count);
    for (size_t i = 0; i < count; i++)
        supra_info_destroy(devices[i].facts);
    free(devices);
    return code;
}

static const struct command_option options[] = {
    {.name = "check", .help = "run chains with known answers on each device, kernel and precision"},
    {.name = "device",
     .value = "DEVICES",
     .help = "only these: numbers, cpu, gpu or parts of names, separated by commas"},
    {.name = "kernel", .value = "NAME", .choices = "group lanes", .help = "check only this kernel"},
    {.name = "precision",
     .value = "NAME",
     .choices = "double single",
     .help = "check only this precision"},
    {0},
};

static const struct example examples[] = {
    {"supra devices", "what this machine offers"},
    {"supra devices --check", "test every device before trusting it with a long run"},
    {"supra devices --check --device 0 --precision single", "test less, in less time"},
    {0},
};

const struct command devices_command = {
    .name = "devices",
    .summary = "list the OpenCL devices, or check them",
    .details = "Lists each OpenCL device with its number, driver and limits, and marks the one "
               "that runs take by default.\n"
               "The report of --check is fit to paste into a bug report. It passes over devices "
               "marked unusable, unless --device names them, and over a precision that a device "
               "lacks. It exits with 1 if a check fails.",
    .options = options,
    .examples = examples,
    .run = run_devices,
};
