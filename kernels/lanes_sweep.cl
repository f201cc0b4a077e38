/* The `lanes` kernel's pass along the chain.
 *
 * Thomas elimination may start from either end, and back substitution runs the other way. So one
 * sweep can finish a step and eliminate for the next, and the direction alternates: each node is
 * visited once a step, and a sweep starts on the nodes that are still in the cache. */

/* A sweep is a pipeline of four stages, each a node behind the one before. Their chains of
 * dependent operations are short, and the processor runs them side by side. */
enum { FINISHING, GUESSING, PREPARING, ELIMINATING, STAGES };

typedef struct {
    struct {
        real w, z, d, loss;
        Motion motion; /* its guess is not complete */
    } finished;
    struct {
        Iterate at;
        real last_h, folded_m;
    } guessed;
    struct {
        Iterate at;
        Midpoint of_m;
        real stretch, linear_residual;
    } prepared;
    real w, z, base, z_squared;
    Survey survey;
} Sweep;

/* Solves the step before at a node, and returns its h. */
INLINE real back_substitute(Span span, Place place, Sweep *sweep, CHAIN chain)
{
    global const Node *node = span.nodes + (place.n - 1);
    const real z = madd(sweep->finished.w, sweep->finished.z, node->z);
    const real h = madd(node->w, z, node->motion.h), d = node->motion.v + h;
    const bool after_a_bond = !place.first || (!span.rightward && !span.free_end);
    const real d_across_bond = after_a_bond ? d - sweep->finished.d : R(0.0);
    sweep->finished.loss = add_loss(sweep->finished.loss, d, d_across_bond, place.n, chain);
    sweep->finished.w = node->w, sweep->finished.z = z, sweep->finished.d = d;
    return h;
}

INLINE void guess(Span span, Place place, real next_h, Sweep *sweep, CHAIN chain)
{
    Motion motion = sweep->finished.motion;
    const real h = motion.last_h;
    const real behind = place.first ? h_past_end(span, span.rightward, h) : sweep->guessed.last_h;
    const real ahead = place.last ? h_past_end(span, !span.rightward, h) : next_h;
    motion.h = completed_guess(motion, behind, ahead, chain);
    if (RAGGED)
        motion.h = choose(is_reached(span, place.n), motion.h, R(0.0));
    span.nodes[place.n - 1].motion = motion;
    sweep->guessed.at = iterate_of(motion, chain);
    sweep->guessed.folded_m = folded_position(sweep->guessed.at.m, chain);
    sweep->guessed.last_h = h;
}

INLINE void prepare_residual(Span span, Place place, Sweep *sweep, CHAIN chain)
{
    const Iterate at = sweep->prepared.at;
    const real behind = place.first ? end_stretch(span, span.rightward, at.p, span.drive_pull)
                                    : sweep->prepared.stretch;
    const real ahead = place.last ? -end_stretch(span, !span.rightward, at.p, span.drive_pull)
                                  : sweep->guessed.at.p - at.p;
    sweep->prepared.stretch = ahead;
    sweep->prepared.linear_residual = linear_residual(at, ahead - behind, place.n, chain);
}

INLINE Survey survey_where(mask condition, Survey yes, Survey no)
{
    return (Survey){{choose(condition, yes.extremes.span_squared, no.extremes.span_squared),
                     choose(condition, yes.extremes.third, no.extremes.third),
                     choose(condition, yes.extremes.fourth, no.extremes.fourth)},
                    choose(condition, yes.softest, no.softest),
                    choose(condition, yes.stiffest, no.stiffest),
                    choose(condition, yes.size_squared, no.size_squared)};
}

/* An exact sweep changes only the `active` lanes. */
INLINE void eliminate(Span span, Place place, bool quick, mask active, Sweep *sweep, CHAIN chain)
{
    const long n = place.n;
    const bool starts_loose = place.first && end_is_loose(span, span.rightward);
    const bool ends_loose = place.last && end_is_loose(span, !span.rightward);
    const bool loose = starts_loose || ends_loose;
    /* A lone node that is loose on both sides loses another 1 from its pivot. */
    if (starts_loose && ends_loose)
        sweep->w = R(1.0);
    Survey survey = sweep->survey;
    const OnSite site =
        surveyed_site(sweep->prepared.at, sweep->prepared.of_m, quick, chain, &survey);
    real z = madd(sweep->w, sweep->z, residual(sweep->prepared.linear_residual, site.force, chain));
    real w = pivot_weight(site.stiffness, sweep->w, sweep->base, n, quick, chain);
    if (loose)
        w = loosened(w);
    sweep->base = base_after(w, loose, chain);
    if (RAGGED) {
        const mask reached = is_reached(span, n);
        w = choose(reached, w, R(0.0));
        z = choose(reached, z, R(0.0));
        sweep->base = choose(reached, sweep->base, chain->opening_base);
        survey = survey_where(reached, survey, sweep->survey);
    }
    global Node *node = span.nodes + (n - 1);
    node->w = quick ? w : choose(active, w, node->w);
    node->z = quick ? z : choose(active, z, node->z);
    sweep->w = w;
    sweep->z = z;
    sweep->z_squared = madd(z, z, sweep->z_squared);
    sweep->survey = survey;
}

/* Moves every stage on by a node, in an order that uses each value before it is replaced. An exact
 * sweep starts from the stored guess. */
INLINE void tick(Span span, long time, bool near_an_end, bool quick, mask active, Sweep *sweep,
                 CHAIN chain)
{
    const Place finishing = place_of(span, time - FINISHING, near_an_end);
    const Place guessing = place_of(span, time - GUESSING, near_an_end);
    const Place preparing = place_of(span, time - PREPARING, near_an_end);
    const Place eliminating = place_of(span, time - ELIMINATING, near_an_end);
    const bool finishes = quick && finishing.inside;
    if (!near_an_end && !RAGGED)
        sweep->base = chain->weight_base; /* as it is, but now the compiler knows */

    /* First, so that its loads are under way during the elimination. */
    const real h = finishes ? back_substitute(span, finishing, sweep, chain) : R(0.0);
    if (eliminating.inside)
        eliminate(span, eliminating, quick, active, sweep, chain);
    sweep->prepared.at = sweep->guessed.at;
    sweep->prepared.of_m = midpoint_of(sweep->guessed.folded_m);
    if (guessing.inside && quick)
        guess(span, guessing, h, sweep, chain);
    else if (guessing.inside)
        sweep->guessed.at = iterate_of(span.nodes[guessing.n - 1].motion, chain);
    if (finishes)
        sweep->finished.motion = advanced(span.nodes[finishing.n - 1].motion, h, chain);
    if (preparing.inside)
        prepare_residual(span, preparing, sweep, chain);
}

/* Eliminates along the span. A quick sweep finishes the step before as it goes. */
INLINE Sweep sweep_span(Span span, bool quick, mask active, CHAIN chain)
{
    Sweep sweep = {.base = chain->opening_base, .survey = empty_survey(chain)};
#pragma unroll 1
    for (long time = 0; time < span.count + ELIMINATING;) {
        tick(span, time++, true, quick, active, &sweep, chain);
        /* The second node's pivot feels a loose first one. */
        if (!quick || time != STAGES + end_is_loose(span, span.rightward))
            continue;
#pragma unroll 1
        for (; time < span.count; time++)
            tick(span, time, false, quick, active, &sweep, chain);
    }
    if (VISCOUS && span.rightward && !span.free_end)
        sweep.finished.loss =
            madd(chain->viscous_share * sweep.finished.d, sweep.finished.d, sweep.finished.loss);
    return sweep;
}
