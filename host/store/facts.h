/* What a result's attributes say of its job and its run. */
#ifndef SUPRA_STORE_FACTS_H
#define SUPRA_STORE_FACTS_H

#include "store/journal.h"

/* Start from {0}. */
struct run_facts {
    uint64_t evaluated;
    uint64_t with_status[SUPRA_CHAIN_UNBALANCED + 1];
    double worst_defect; /* among the good chains */
    double build_seconds;
    bool complete;
};

void facts_count(struct run_facts *facts, const struct record *records, size_t count);

supra_status facts_describe(supra_job *job, const struct journal *journal,
                            const struct run_facts *facts, supra_info *attributes);

#endif
