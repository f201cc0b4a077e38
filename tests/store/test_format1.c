/* Files written by release 1.0, which every later release must read. Never write them anew: a new
 * format gets a folder of its own. Each file's "command" attribute says how it was made. */
#include "store/pretend.h"

#define KEPT(name) (SOURCE_DIR "/tests/store/format1/" name)

struct value {
    const char *dataset;
    uint64_t position;
    double expected;
};

static void check_values(const char *path, supra_kind kind, const struct value *values)
{
    supra_result *result = NULL;
    assert_ok(supra_result_open(path, &result));
    assert_int_equal(supra_result_kind(result), kind);
    assert_true(supra_info_number(supra_result_attributes(result), "format_version") == 1);
    for (const struct value *value = values; value->dataset; value++) {
        const double found = value_at(result, value->dataset, value->position);
        require(found == value->expected || (isnan(found) && isnan(value->expected)),
                "%s[%d] is %.17g, not %.17g", value->dataset, (int)value->position, found,
                value->expected);
    }
    supra_result_close(result);
}

#define CHECK_VALUES(path, kind, ...) \
    check_values(path, kind, (const struct value[]){__VA_ARGS__, {0}})

static void a_map_is_read(void **state)
{
    (void)state;
    CHECK_VALUES(KEPT("map.h5"), SUPRA_MAP, {"damping", 1, 0.01}, {"amplitude", 2, 1.78},
                 {"energy_integral", 2, 14426.782197894774}, {"final_energy", 0, 10.77291743768455},
                 {"dissipated_energy", 8, 128.2945146793945}, {"energy_integral", 4, NAN},
                 {"status", 4, SUPRA_CHAIN_BLEW_UP}, {"threshold_below", 0, 1.77},
                 {"threshold", 1, 1.85}, {"threshold_jump", 0, 7.008222609481616},
                 {"threshold_theory", 0, 1.803331780946941});
    assert_true(read_attribute(KEPT("map.h5"), "chains_failed") == 2);
}

static void a_map_is_read_under_another_rule(void **state)
{
    (void)state;
    supra_result *map = NULL;
    assert_ok(supra_result_open(KEPT("map.h5"), &map));
    assert_string_equal(supra_result_dimension(map, "threshold", 0), "damping");
    assert_string_equal(supra_info_text(supra_result_attributes(map), "potential"), "sine-gordon");
    assert_ok(supra_result_set_rule(map, "observable", "final_energy"));
    assert_close(value_at(map, "threshold_jump", 0),
                 240.65682102140204 / 10.089585034788254 * pow(1.77 / 1.78, 2), 1e-12);
    supra_result_close(map);
}

static void a_search_is_read(void **state)
{
    (void)state;
    CHECK_VALUES(KEPT("threshold.h5"), SUPRA_THRESHOLD, {"threshold", 0, 1.035234375},
                 {"threshold_below", 0, 1.03515625}, {"threshold", 1, NAN},
                 {"threshold_status", 1, SUPRA_THRESHOLD_BELOW_RANGE},
                 {"chain_amplitude", 2, 1.0225}, {"energy_integral", 2, 617.09709739274308},
                 {"chain_curve", 28, 1}, {"chain_omega", 28, 1.5});
    assert_true(read_attribute(KEPT("threshold.h5"), "chains_evaluated") == 29);
}

static void a_trace_is_read(void **state)
{
    (void)state;
    CHECK_VALUES(KEPT("trace.h5"), SUPRA_TRACE, {"time", 18, 0.9}, {"frame_time", 1, 0.5},
                 {"node", 3, 4}, {"energy", 39, 10.297682195299872},
                 {"driven_u", 39, 1.5091418322691725}, {"probe_u", 39, 0.59334900571406313},
                 {"probe_H", 39, 4.6120403954544731}, {"u", 5, 0.016532861403288655},
                 {"H", 12, 3.3217041509621708}, {"boundary_energy", 3, 1.629733066426932});
}

static void copy_here(const char *path)
{
    size_t size = 0;
    char *bytes = read_file(path, &size);
    write_file("resumed.h5.journal", bytes, size);
    free(bytes);
}

static void the_journal_of_a_shard_is_read_and_resumed(void **state)
{
    (void)state;
    CHECK_VALUES(KEPT("stopped-map.h5"), SUPRA_MAP, {"energy_integral", 5, 258.86916376304873},
                 {"energy_defect", 17, 1.5547627383837131e-08},
                 {"status", 18, SUPRA_CHAIN_PENDING});
    copy_here(KEPT("stopped-map.h5.journal"));
    const struct pretence run =
        pretend_to_end(JOB(SUPRA_MAP, "omega", "0.8,0.9", "amplitude", "0.9:1.7:step=0.01", "shard",
                           "1/2", "output", "resumed.h5"));
    assert_int_equal(run.recalled, 8);
    assert_int_equal(run.computed, 72);
    CHECK_VALUES("resumed.h5", SUPRA_MAP, {"final_energy", 5, 1.3436227397277707});
}

static void the_journal_of_a_search_is_read_and_resumed(void **state)
{
    (void)state;
    CHECK_VALUES(KEPT("stopped-search.h5"), SUPRA_THRESHOLD, {"chain_amplitude", 1, 0.905},
                 {"energy_integral", 1, 386.91807284492586},
                 {"threshold_status", 0, SUPRA_THRESHOLD_PENDING});
    copy_here(KEPT("stopped-search.h5.journal"));
    const struct pretence run = pretend_to_end(JOB(SUPRA_THRESHOLD, "omega", "0.9", "amplitude",
                                                   "0.9:1.1:step=0.005", "output", "resumed.h5"));
    assert_int_equal(run.recalled, 16);
    CHECK_VALUES("resumed.h5", SUPRA_THRESHOLD, {"energy_integral", 0, 380.45356004349645});
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_map_is_read),
        cmocka_unit_test(a_map_is_read_under_another_rule),
        cmocka_unit_test(a_search_is_read),
        cmocka_unit_test(a_trace_is_read),
        scratch_test(the_journal_of_a_shard_is_read_and_resumed),
        scratch_test(the_journal_of_a_search_is_read_and_resumed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
