#include "store/roster.h"

#include "base/info.h"
#include "base/text.h"
#include "store/identity.h"

#include <stdlib.h>
#include <string.h>

#define SEPARATOR "; "

static const char *const device_fact_names[DEVICE_FACTS] = {"device", "driver", "kernel"};

void roster_free(struct roster *roster)
{
    for (size_t i = 0; i < roster->count; i++)
        free(roster->members[i].description);
    free(roster->members);
    *roster = (struct roster){0};
}

supra_status roster_note(struct roster *roster, uint16_t number, const char *description)
{
    if (number >= roster->count) {
        struct member *members = realloc(roster->members, (number + 1U) * sizeof *members);
        if (!members)
            return FAIL_MEMORY();
        roster->members = members;
        while (roster->count <= number)
            members[roster->count++] = (struct member){0};
    }
    struct member *member = &roster->members[number];
    if (description && !member->description && !(member->description = strdup(description)))
        return FAIL_MEMORY();
    return SUPRA_OK;
}

static supra_status describe(const char *const facts[DEVICE_FACTS], char **description)
{
    supra_info *info = info_create();
    for (size_t i = 0; i < DEVICE_FACTS; i++)
        info_set(info, device_fact_names[i], "%s", facts[i]);
    const supra_status status = lines_from_info(info, description);
    supra_info_destroy(info);
    /* Semicolons separate the devices in a result's attributes. */
    for (char *letter = *description; letter && *letter; letter++)
        if (*letter == ';')
            *letter = ',';
    return status;
}

static size_t place_for(const struct roster *roster, const char *description)
{
    size_t vacant = roster->count;
    for (size_t i = 0; i < roster->count; i++) {
        const struct member *member = &roster->members[i];
        if (!member->description)
            vacant = i < vacant ? i : vacant;
        else if (!member->at_work && strcmp(member->description, description) == 0)
            return i;
    }
    return vacant;
}

supra_status roster_enrol(struct roster *roster, const char *const facts[DEVICE_FACTS],
                          uint16_t *number)
{
    char *description = NULL;
    TRY(describe(facts, &description));
    const size_t place = place_for(roster, description);
    supra_status status;
    if (place < NO_DEVICE)
        status = roster_note(roster, (uint16_t)place, description);
    else
        status = FAIL(SUPRA_ERROR_ARGUMENT, "a result can name at most %d devices; use fewer",
                      NO_DEVICE);
    free(description);
    TRY(status);
    roster->members[place].at_work = true;
    *number = (uint16_t)place;
    return SUPRA_OK;
}

void roster_dismiss(struct roster *roster)
{
    for (size_t i = 0; i < roster->count; i++)
        roster->members[i].at_work = false;
}

static supra_status join_fact(const struct roster *roster, const char *name, char **joined)
{
    struct text text = {0};
    for (size_t i = 0; i < roster->count; i++) {
        const char *description = roster->members[i].description;
        supra_info *facts = NULL;
        if (description && info_from_lines(description, &facts) != SUPRA_OK)
            text.failed = true;
        const char *fact = supra_info_text(facts, name);
        text_add(&text, "%s%s", i ? SEPARATOR : "", fact ? fact : "unknown");
        supra_info_destroy(facts);
    }
    return text_finish(&text, joined);
}

supra_status roster_describe(const struct roster *roster, supra_info *attributes)
{
    for (size_t i = 0; i < DEVICE_FACTS; i++) {
        char *joined = NULL;
        TRY(join_fact(roster, device_fact_names[i], &joined));
        info_set(attributes, device_fact_names[i], "%s", joined);
        free(joined);
    }
    info_set_number(attributes, "device_count", (double)roster->count);
    return SUPRA_OK;
}

struct device_facts roster_facts(const supra_info *attributes, size_t number)
{
    struct device_facts facts;
    for (size_t i = 0; i < DEVICE_FACTS; i++) {
        const char *fact = supra_info_text(attributes, device_fact_names[i]);
        for (size_t skipped = 0; fact && skipped < number; skipped++) {
            fact = strstr(fact, SEPARATOR);
            fact = fact ? fact + strlen(SEPARATOR) : NULL;
        }
        fact = fact ? fact : "unknown";
        format_c(facts.texts[i], sizeof facts.texts[i], "%.*s", (int)strcspn(fact, ";"), fact);
    }
    return facts;
}
