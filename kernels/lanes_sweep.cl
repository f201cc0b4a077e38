/* The `lanes` kernel's pass along the chain.
 *
 * Thomas elimination may start from either end, and back substitution runs the other way. So one
 * sweep can finish a step and eliminate for the next, and the direction alternates: each node is
 * visited once a step, and a sweep starts on the nodes that are still in the cache. */

typedef struct {
    Motion motion;
    real w, z;
} Node;

INLINE Levels stored_levels(global const real *state, uint n)
{
    global const Node *node = (global const Node *)state + (n - 1);
    return (Levels){node->motion.u, node->motion.v};
}

/* The nodes that a step visits: those that the wave can have reached. The others are at rest. */
typedef struct {
    global Node *nodes; /* node n is nodes[n − 1] */
    long count;
    real front;      /* each lane's own last node; they differ only if RAGGED is 1 */
    bool rightward;  /* the direction of elimination */
    long stride;     /* 1 or −1 accordingly */
    bool free_end;   /* the last of them is the chain's free end */
    real drive_pull; /* p of the drive */
    real drive_h;    /* of the step before */
} Span;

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
        real last_h;
    } guessed;
    struct {
        Iterate at;
        Midpoint of_m;
        real stretch, linear_residual;
    } prepared;
    real w, z, base, z_squared;
    Survey survey;
} Sweep;

INLINE long node_number(Span span, long visit)
{
    return (span.rightward ? 1 : span.count) + visit * span.stride;
}

INLINE mask is_reached(Span span, long n)
{
    return (real)((scalar)n) <= span.front;
}

/* An end node's value less that of its outer neighbour. */
INLINE real end_stretch(Span span, bool left, real value, real of_drive)
{
    if (left)
        return driven_bond(value, of_drive);
    return span.free_end ? R(0.0) : value;
}

INLINE bool end_is_loose(Span span, bool left)
{
    return left ? FORCE_DRIVE : span.free_end;
}

INLINE real h_past_end(Span span, bool left, real h)
{
    return h - end_stretch(span, left, h, span.drive_h);
}

/* Solves the step before at node n, and returns its h. */
INLINE real back_substitute(Span span, long n, bool after_a_bond, Sweep *sweep, CHAIN chain)
{
    global const Node *node = span.nodes + (n - 1);
    const real z = madd(sweep->finished.w, sweep->finished.z, node->z);
    const real h = madd(node->w, z, node->motion.h), d = node->motion.v + h;
    const real d_across_bond = after_a_bond ? d - sweep->finished.d : R(0.0);
    sweep->finished.loss = add_loss(sweep->finished.loss, d, d_across_bond, n, chain);
    sweep->finished.w = node->w, sweep->finished.z = z, sweep->finished.d = d;
    return h;
}

INLINE Motion guess(Span span, long n, Motion motion, real h_behind, real h_ahead, CHAIN chain)
{
    motion.h = completed_guess(motion, h_behind, h_ahead, chain);
    if (RAGGED)
        motion.h = choose(is_reached(span, n), motion.h, R(0.0));
    span.nodes[n - 1].motion = motion;
    return motion;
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
INLINE void eliminate(Span span, long n, bool loose, bool quick, mask active, Sweep *sweep,
                      CHAIN chain)
{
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

/* Where a stage stands. Far from the ends none of this needs testing. */
typedef struct {
    long n;
    bool inside, first, last;
} Place;

INLINE Place place_of(Span span, long visit, bool near_an_end)
{
    return (Place){node_number(span, visit), !near_an_end || (visit >= 0 && visit < span.count),
                   near_an_end && visit == 0, near_an_end && visit == span.count - 1};
}

/* Moves every stage on by a node. An exact sweep starts from the stored guess. */
INLINE void tick(Span span, long time, bool near_an_end, bool quick, mask active, Sweep *sweep,
                 CHAIN chain)
{
    const bool from_left = span.rightward;
    Place place = place_of(span, time - ELIMINATING, near_an_end);
    if (place.inside) {
        const bool starts_loose = place.first && end_is_loose(span, from_left);
        const bool ends_loose = place.last && end_is_loose(span, !from_left);
        if (starts_loose && ends_loose)
            sweep->w = R(1.0);
        if (!near_an_end && !RAGGED)
            sweep->base = chain->weight_base; /* as it is, but now the compiler knows */
        eliminate(span, place.n, starts_loose || ends_loose, quick, active, sweep, chain);
    }

    const Iterate at = sweep->guessed.at;
    const Place preparing = place_of(span, time - PREPARING, near_an_end);
    sweep->prepared.at = at;
    sweep->prepared.of_m = site_midpoint(at.m, chain);

    const Place finishing = place_of(span, time - FINISHING, near_an_end);
    real solved = R(0.0);
    if (finishing.inside && quick)
        solved = back_substitute(span, finishing.n,
                                 !finishing.first || (!from_left && !span.free_end), sweep, chain);

    place = place_of(span, time - GUESSING, near_an_end);
    if (place.inside) {
        const Motion unguessed = sweep->finished.motion;
        const real h = unguessed.last_h;
        const real behind = place.first ? h_past_end(span, from_left, h) : sweep->guessed.last_h;
        const real ahead = place.last ? h_past_end(span, !from_left, h) : solved;
        sweep->guessed.at = iterate_of(quick ? guess(span, place.n, unguessed, behind, ahead, chain)
                                             : span.nodes[place.n - 1].motion,
                                       chain);
        sweep->guessed.last_h = h;
    }
    if (finishing.inside && quick)
        sweep->finished.motion = advanced(span.nodes[finishing.n - 1].motion, solved, chain);

    if (preparing.inside) {
        const real behind = preparing.first ? end_stretch(span, from_left, at.p, span.drive_pull)
                                            : sweep->prepared.stretch;
        const real ahead = preparing.last ? -end_stretch(span, !from_left, at.p, span.drive_pull)
                                          : sweep->guessed.at.p - at.p;
        sweep->prepared.stretch = ahead;
        sweep->prepared.linear_residual = linear_residual(at, ahead - behind, preparing.n, chain);
    }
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

INLINE real correction_norm(Span span)
{
    real y = R(0.0), squares = R(0.0);
    for (long visit = span.count; visit-- > 0;) {
        global const Node *node = span.nodes + (node_number(span, visit) - 1);
        y = node->w * (node->z + y);
        squares = madd(y, y, squares);
    }
    return sqrt(squares);
}

/* Back-substitutes into the guess of the `active` lanes, for another iteration. */
INLINE void correct_span(Span span, mask active)
{
    real y = R(0.0);
    for (long visit = span.count; visit-- > 0;) {
        global Node *node = span.nodes + (node_number(span, visit) - 1);
        y = node->w * (node->z + y);
        node->motion.h = choose(active, node->motion.h + y, node->motion.h);
    }
}
