/* The reciprocal pivots of Thomas elimination, without a division where that is safe. */

/* 1/pivot. It strays so little from its value at rest that a straight line through that serves,
 * unless the chain `divides`; quick_solver_error bounds the difference. */
INLINE real pivot_weight(real stiffness, real w_behind, uint n, bool quick, CHAIN chain)
{
    const real line = madd(chain->weight_squared, w_behind,
                           madd(chain->weight_by_stiffness, stiffness, chain->weight_base));
    if (quick && !DIVIDES)
        return line;
    const real exact = R(1.0) / (diagonal(stiffness, n, chain) - w_behind);
    return quick ? choose(chain->divides > R(0.0), exact, line) : exact;
}

/* No node comes before the first, but the line is better served by a small weight than by 0. */
INLINE real opening_weight(bool quick, CHAIN chain)
{
    return quick ? chain->opening_weight : R(0.0);
}

/* A loose end node drags its outer neighbour along, which takes 1 from its pivot. */
INLINE real loosened(real w)
{
    return w / (R(1.0) - w);
}

/* A pivot that strays by δ from its value at rest is wrong by δ²·w on that line. */
INLINE real quick_solver_error(Survey survey, CHAIN chain)
{
    const real stray =
        larger(survey.stiffest - chain->rest_stiffness, chain->rest_stiffness - survey.softest);
    const real change = madd(chain->site_scale, stray, chain->rest_weight) * chain->rest_weight;
    const real error = change * change / (chain->rest_weight * larger(R(1.0) - change, R(0.0)));
    return choose(chain->divides > R(0.0), R(0.0), error);
}
