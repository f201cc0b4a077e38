/* The numbered devices that have worked on a job, over all its sittings. */
#ifndef SUPRA_STORE_ROSTER_H
#define SUPRA_STORE_ROSTER_H

#include "base/error.h"

#include <stdbool.h>

/* The device of a chain that has not been computed. */
enum { NO_DEVICE = UINT16_MAX };

/* Its name, driver and kernel. */
enum { DEVICE_FACTS = 3 };

struct member {
    char *description; /* "name=value" lines; NULL if the journal has lost them */
    bool at_work;      /* in this sitting */
};

/* Start from {0}. */
struct roster {
    struct member *members;
    size_t count;
};

void roster_free(struct roster *roster);

/* Records that a number is in use and, unless `description` is NULL, by what. */
supra_status roster_note(struct roster *roster, uint16_t number, const char *description);

/* Gives a device the number of an idle one like it, else one whose description is lost, else a new
 * one. roster_dismiss makes all of them idle. */
supra_status roster_enrol(struct roster *roster, const char *const facts[DEVICE_FACTS],
                          uint16_t *number);
void roster_dismiss(struct roster *roster);

/* Sets "device_count", and each fact as a list joined by "; ". */
supra_status roster_describe(const struct roster *roster, supra_info *attributes);

/* The reverse, for one device. */
struct device_facts {
    char texts[DEVICE_FACTS][512];
};
struct device_facts roster_facts(const supra_info *attributes, size_t number);

#endif
