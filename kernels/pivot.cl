/* The reciprocal pivots of Thomas elimination, without a division where that is safe. */

/* 1/pivot. It strays so little from its value at rest that a parabola in G′ serves, unless the
 * chain `divides`; quick_solver_error bounds the difference. In single precision a straight line
 * is enough. */
INLINE real pivot_weight(real stiffness, real w_behind, real base, uint n, bool quick, CHAIN chain)
{
    const real slope =
        SINGLE ? chain->weight_slope : madd(chain->weight_curve, stiffness, chain->weight_slope);
    const real series = madd(slope, stiffness, base);
    if (quick && !DIVIDES)
        return series;
    const real exact = R(1.0) / (diagonal(stiffness, n, chain) - w_behind);
    return quick ? choose(chain->divides > R(0.0), exact, series) : exact;
}

/* A loose end node drags its outer neighbour along, which takes 1 from its pivot. */
INLINE real loosened(real w)
{
    return w / (R(1.0) - w);
}

/* The parabola's base for the node after one of weight w. */
INLINE real base_after(real w, bool loose, CHAIN chain)
{
    const real rest = chain->rest_weight;
    return loose ? madd(rest * rest, w - rest, chain->weight_base) : chain->weight_base;
}

/* A pivot that strays by δ from its value at rest is wrong by δ³·w² on that parabola or by δ²·w on
 * the line, and by up to 3δ·w² more for not being like the pivot before it. */
INLINE real quick_solver_error(Survey survey, CHAIN chain)
{
    const real stray =
        larger(survey.stiffest - chain->rest_stiffness, chain->rest_stiffness - survey.softest);
    const real w = chain->rest_weight, delta = madd(chain->site_scale, stray, w);
    const real line_error = SINGLE ? delta * delta * w : R(0.0);
    const real error = madd(delta * w * w, madd(R(2.0) * delta, delta, R(3.1)), line_error);
    return choose(chain->divides > R(0.0), R(0.0), choose(delta * w < R(0.5), error, UNBOUNDED));
}
