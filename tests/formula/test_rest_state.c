#include "parsed.h"

#define SINE_GORDON "1 - cos(u)"

static supra_status find(const char *text, double mass, double bias, struct rest_state *rest)
{
    struct formula *formula = parsed(text, FORMULA_POTENTIAL);
    const struct model model = {.potential = POTENTIAL_FORMULA, .potential_formula = formula};
    const supra_status status =
        model_rest_state(&model, &(struct chain){.mass = mass, .bias = bias}, rest);
    formula_destroy(formula);
    return status;
}

static struct rest_state rest_of(const char *text, double mass, double bias)
{
    struct rest_state rest;
    require(find(text, mass, bias, &rest) == SUPRA_OK, "%s: %s", text, supra_last_error());
    require(rest.series[0] == 0 && rest.series[1] == 0, "%s is not level at rest", text);
    return rest;
}

static void assert_refused(const char *text, double bias, const char *message)
{
    struct rest_state rest;
    require(find(text, 0, bias, &rest) == SUPRA_ERROR_ARGUMENT, "%s with bias %.17g rests at %g",
            text, bias, rest.position);
    assert_contains(supra_last_error(), message);
}

static void a_minimum_at_zero_is_exactly_zero(void **state)
{
    (void)state;
    const char *const texts[] = {
        SINE_GORDON,        "u^4",        "u^20",           "(1 - exp(-u))^2",
        "cos(u + pi)",      "abs(u)^2.5", "u^2/2 + cos(u)", "u^2 - 1e3*u^3",
        "u^2 + u*abs(u)/2", "0"};
    for (size_t i = 0; i < COUNT(texts); i++)
        require(rest_of(texts[i], 0, 0).position == 0, "%s", texts[i]);
    assert_close(rest_of("-u^2", 2, 0).series[2], 1.0, 0);
}

static void the_search_goes_downhill_to_the_first_minimum(void **state)
{
    (void)state;
    const struct {
        const char *text;
        double position, tolerance;
    } cases[] = {
        {"(u^2 - 1)^2", 1, 1e-15},          {"cos(u)", M_PI, 1e-15},
        {"u^3/3 + u^4/4", -1, 1e-15},       {"u^6/6 - u^4/4", 1, 1e-15},
        {"-u^2/2 - u^3/3", -1, 1e-15},      {"u^2/2 - abs(u)", 1, 1e-15},
        {"(u + 2)^4", -2, 1e-14},           {"(u - 5000)^2", 5000, 1e-15},
        {"sin(100*u)", -M_PI / 200, 1e-15}, {"-100*u - log(1 - u)", 0.99, 1e-15},
        {"1e-20*(u - 1)^2", 1, 1e-15},      {"1e20*sin(u)", -M_PI / 2, 1e-15},
        {"-exp(-(u - 3)^2)", 3, 1e-15},     {"abs(u - 0.3)^2.5", 0.3, 1e-14},
    };
    for (size_t i = 0; i < COUNT(cases); i++)
        assert_close(rest_of(cases[i].text, 0, 0).position, cases[i].position, cases[i].tolerance);
}

static void bias_shifts_the_rest_state_up_to_its_critical_value(void **state)
{
    (void)state;
    uint64_t seed = 1;
    for (int i = 0; i < 2000; i++) {
        const double margin = pow(10, random_between(&seed, -12, 0)), sign = i % 2 ? 1 : -1;
        const double bias = sign * (i % 4 < 2 ? 1 - margin : pow(margin, 20) / 2);
        const double curvature = sqrt((1 - bias) * (1 + bias));
        const struct rest_state rest = rest_of(SINE_GORDON, 0, bias);
        assert_close(rest.position, asin(bias), 1e-15 / curvature);
        assert_close(rest.series[2], curvature / 2, 1e-15 / (curvature * curvature));
        assert_close(rest.series[3], -bias / 6, 1e-15);
        if (i % 100 < 2)
            assert_refused(SINE_GORDON, sign * (1 + margin), "use a weaker --bias");
    }
    assert_refused(SINE_GORDON, 1, "with bias 1 the potential has no minimum");
}

/* Round-off lifts the slope of some of these just past the bias. */
static void an_inflection_is_no_rest_state(void **state)
{
    (void)state;
    const char *const texts[] = {"2*sin(u/2)^2", "2*sin(u/2)^2*3/3", "1 - 2*cos(u/2)^2",
                                 "sin(3*u)^2/3"};
    for (size_t i = 0; i < COUNT(texts); i++) {
        assert_refused(texts[i], 1, "no minimum");
        assert_refused(texts[i], -1, "no minimum");
    }
    assert_refused("2*sin(u/2)^2 - u", 0, "no minimum");
    assert_close(rest_of("(u - 1)^4 + u", 0, 1).position, 1.0, 1e-5);
}

static void mass_holds_a_chain_past_the_critical_bias(void **state)
{
    (void)state;
    uint64_t seed = 2;
    for (int i = 0; i < 300; i++) {
        const double mass = random_between(&seed, 0.05, 0.5), bias = random_between(&seed, 1, 2);
        const double u = rest_of(SINE_GORDON, mass, bias).position;
        assert_close(sin(u) + mass * mass * u, bias, 1e-13);
        for (int k = 0; k < 3000; k++) {
            const double before = u * k / 3000;
            assert_true(sin(before) + mass * mass * before < bias);
        }
    }
}

static void potentials_without_a_smooth_minimum_are_refused(void **state)
{
    (void)state;
    const char *const bottomless[] = {"-u^2",        "u^3",     "u",       "exp(-u)",   "-u^4",
                                      "sqrt(1 + u)", "-exp(u)", "tanh(u)", "log(1 - u)"};
    for (size_t i = 0; i < COUNT(bottomless); i++)
        assert_refused(bottomless[i], 0, "no minimum downhill from u = 0");
    assert_refused("abs(u)", 0, "not differentiable at its lowest point, u = 0;");
    assert_refused("abs(u)", 0.5, "not differentiable");
    assert_refused("abs(u - 0.3)", 0, "not differentiable at its lowest point, u = 0.3;");
    assert_refused("-1/(u - 0.7)^2", 0, "the potential ");
    assert_refused("1/u^2", 0, "no finite value at u = 0");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_minimum_at_zero_is_exactly_zero),
        cmocka_unit_test(the_search_goes_downhill_to_the_first_minimum),
        cmocka_unit_test(bias_shifts_the_rest_state_up_to_its_critical_value),
        cmocka_unit_test(an_inflection_is_no_rest_state),
        cmocka_unit_test(mass_holds_a_chain_past_the_critical_bias),
        cmocka_unit_test(potentials_without_a_smooth_minimum_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
