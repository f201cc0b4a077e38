/* Whether Newton's method may stop. The error that remains after a correction y is at most
 * ‖J⁻¹‖ times the new residual, which is bounded here without computing it:
 *
 *     |residual| ≤ site_scale·((⅔ |V‴| |y| + stiffness error) |y| + force error) + solver error·|y|
 *
 * and ‖J⁻¹‖ ≤ 1/margin, the margin by which the Jacobian is diagonally dominant. */

/* What a sweep over some nodes has seen. */
typedef struct {
    Extremes extremes;
    real softest, stiffest; /* the range of G′ */
    real size_squared;      /* Σ m² + d², in exact sweeps */
} Survey;

INLINE Survey empty_survey(CHAIN chain)
{
    const Extremes none = {R(0.0), R(0.0), R(0.0)};
#if POTENTIAL == FORMULA
    return (Survey){none, chain->rest_stiffness, chain->rest_stiffness, R(0.0)};
#else
    return (Survey){none, SOFTEST + chain->mass_squared, STIFFEST + chain->mass_squared, R(0.0)};
#endif
}

INLINE OnSite surveyed_site(Iterate at, Midpoint of_m, bool quick, CHAIN chain, Survey *survey)
{
    const OnSite site = quick ? site_quick(of_m, at.m, at.d, chain, &survey->extremes)
                              : site_exact(at.m, at.d, chain);
    if (POTENTIAL == FORMULA) {
        survey->softest = smaller(survey->softest, site.stiffness);
        survey->stiffest = larger(survey->stiffest, site.stiffness);
    }
    if (!quick)
        survey->size_squared = madd(at.m, at.m, madd(at.d, at.d, survey->size_squared));
    return site;
}

INLINE real dominance_margin(Survey survey, CHAIN chain)
{
    return madd(chain->site_scale, survey.softest, chain->inertia + chain->friction);
}

/* A correction over one work-item's nodes. */
typedef struct {
    real norm;         /* at least its 2-norm */
    real solver_error; /* of the linear solve, as a change to the Jacobian */
} Correction;

INLINE mask within_tolerance(Correction y, Doubt doubt, real margin, CHAIN chain)
{
    const real slope = madd(R(0.67) * doubt.third, y.norm, doubt.stiffness_error);
    const real site = madd(slope, y.norm, doubt.force_error * chain->root_nodes);
    const real solver = madd(EPSILON, chain->diagonal, y.solver_error);
    return madd(chain->site_scale, site, solver * y.norm) <= chain->tolerance * margin;
}

INLINE mask quick_step_converged(Correction y, Survey survey, CHAIN chain)
{
    const real margin = dominance_margin(survey, chain);
    mask converged = within_tolerance(y, potential_doubt(survey.extremes), margin, chain) &
                     (margin > R(0.0)) & (chain->quick_allowed > R(0.0));
    /* A formula's V‴ is known only as far as the nodes moved. */
    if (POTENTIAL == FORMULA)
        converged &=
            (y.norm <= chain->tolerance) | (y.norm * y.norm <= survey.extremes.span_squared);
    return converged;
}

/* Where V‴ has no known bound, the correction itself must be within the tolerance, or lost in the
 * round-off of the displacements; more of that is allowed for as the iterations fail to lower it.
 */
INLINE mask exact_step_converged(Correction y, Survey survey, int iteration, CHAIN chain)
{
    const real size =
        madd(chain->root_nodes, chain->drive_size + fabs(chain->rest), sqrt(survey.size_squared));
    const real round_off = EPSILON * (real)((scalar)(2 * iteration * iteration)) * size;
    mask converged = y.norm <= larger(chain->tolerance, round_off);
#if POTENTIAL != FORMULA
    const Doubt doubt = {LARGEST_THIRD, R(1e-4) * smaller(R(1.0), size), R(0.0)};
    converged |= within_tolerance(y, doubt, dominance_margin(survey, chain), chain);
#endif
    return converged;
}

/* The status that an exact iteration leaves, unless it has converged or may go on. */
INLINE real exact_step_failure(Correction y, Survey survey, mask converged, int iteration,
                               CHAIN chain)
{
    const real exhausted = (real)((scalar)(iteration < MOST_ITERATIONS ? 0 : STATUS_NOT_CONVERGED));
    const real status =
        choose(is_finite(y.norm + survey.size_squared), choose(converged, R(0.0), exhausted),
               (real)((scalar)STATUS_BLEW_UP));
    return choose(dominance_margin(survey, chain) <= R(0.0), (real)((scalar)STATUS_STEP_TOO_LARGE),
                  status);
}
