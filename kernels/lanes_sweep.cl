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
    int count;
    real front;      /* each lane's own last node; they differ only if RAGGED is 1 */
    bool rightward;  /* the direction of elimination */
    int stride;      /* 1 or −1 accordingly */
    bool free_end;   /* the last of them is the chain's free end */
    real drive_pull; /* p of the drive */
    real drive_h;    /* of the step before */
} Span;

/* A sweep has three stages, each a node behind the one before. */
typedef struct {
    real solved_w, solved_z, d, loss; /* finishing the step before */
    Motion unguessed;                 /* guessing h */
    real h_behind;
    Iterate here; /* eliminating */
    real stretch_behind, w, z, base, z_squared;
    Survey survey;
} Sweep;

INLINE int node_number(Span span, int visit)
{
    return (span.rightward ? 1 : span.count) + visit * span.stride;
}

INLINE mask is_reached(Span span, int n)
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

/* Back-substitutes at node n and takes the step. */
INLINE void finish_step(Span span, int n, bool after_a_bond, Sweep *sweep, CHAIN chain)
{
    global const Node *node = span.nodes + (n - 1);
    const Motion before = node->motion;
    sweep->solved_z = madd(sweep->solved_w, sweep->solved_z, node->z);
    sweep->solved_w = node->w;
    const real h = madd(sweep->solved_w, sweep->solved_z, before.h), d = before.v + h;
    sweep->loss = add_loss(sweep->loss, d, after_a_bond ? d - sweep->d : R(0.0), n, chain);
    sweep->d = d;
    sweep->unguessed = advanced(before, h, chain);
}

/* The iterate at node n. A quick sweep has first to make its guess. */
INLINE Iterate reach(Span span, int n, bool last, bool quick, Sweep *sweep, CHAIN chain)
{
    global Node *node = span.nodes + (n - 1);
    if (!quick)
        return iterate_of(node->motion, chain);
    Motion motion = sweep->unguessed;
    if (last)
        sweep->unguessed.last_h = h_past_end(span, !span.rightward, motion.last_h);
    else
        finish_step(span, n + span.stride, true, sweep, chain);
    motion.h = completed_guess(motion, sweep->h_behind, sweep->unguessed.last_h, chain);
    if (RAGGED)
        motion.h = choose(is_reached(span, n), motion.h, R(0.0));
    sweep->h_behind = motion.last_h;
    node->motion = motion;
    return iterate_of(motion, chain);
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
INLINE void eliminate(Span span, int n, real laplacian, bool loose, bool quick, mask active,
                      Sweep *sweep, CHAIN chain)
{
    Survey survey = sweep->survey;
    const OnSite site = surveyed_site(sweep->here, quick, chain, &survey);
    real z = madd(sweep->w, sweep->z, residual(sweep->here, laplacian, site.force, n, chain));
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

/* Moves every stage on by a node. Only the first two and the last two visits are `near_an_end`. */
INLINE void move_on(Span span, int visit, bool near_an_end, bool quick, mask active, Sweep *sweep,
                    CHAIN chain)
{
    const int n = node_number(span, visit), to_come = span.count - 1 - visit;
    const bool first = near_an_end && visit == 0, last = near_an_end && to_come == 0;
    Iterate next = sweep->here;
    if (!last)
        next = reach(span, n + span.stride, near_an_end && to_come == 1, quick, sweep, chain);
    const real stretch = last ? -end_stretch(span, !span.rightward, next.p, span.drive_pull)
                              : next.p - sweep->here.p;
    const bool starts_loose = first && end_is_loose(span, span.rightward);
    const bool ends_loose = last && end_is_loose(span, !span.rightward);
    if (!near_an_end && !RAGGED)
        sweep->base = chain->weight_base; /* as it is, but now the compiler knows */
    if (starts_loose && ends_loose)
        sweep->w = R(1.0);
    eliminate(span, n, stretch - sweep->stretch_behind, starts_loose || ends_loose, quick, active,
              sweep, chain);
    sweep->here = next;
    sweep->stretch_behind = stretch;
}

/* Eliminates along the span. A quick sweep finishes the step before as it goes. */
INLINE Sweep sweep_span(Span span, bool quick, mask active, CHAIN chain)
{
    Sweep sweep = {.base = chain->opening_base, .survey = empty_survey(chain)};
    const int first = node_number(span, 0);
    if (quick) {
        finish_step(span, first, !span.rightward && !span.free_end, &sweep, chain);
        sweep.h_behind = h_past_end(span, span.rightward, sweep.unguessed.last_h);
    }
    sweep.here = reach(span, first, span.count == 1, quick, &sweep, chain);
    sweep.stretch_behind = end_stretch(span, span.rightward, sweep.here.p, span.drive_pull);
#pragma unroll 1
    for (int visit = 0; visit < span.count;) {
        move_on(span, visit++, true, quick, active, &sweep, chain);
        if (!quick || visit != 2)
            continue;
#pragma unroll 2
        for (; visit < span.count - 2; visit++)
            move_on(span, visit, false, quick, active, &sweep, chain);
    }
    if (VISCOUS && span.rightward && !span.free_end)
        sweep.loss = madd(chain->viscous_share * sweep.d, sweep.d, sweep.loss);
    return sweep;
}

INLINE real correction_norm(Span span)
{
    real y = R(0.0), squares = R(0.0);
    for (int visit = span.count; visit-- > 0;) {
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
    for (int visit = span.count; visit-- > 0;) {
        global Node *node = span.nodes + (node_number(span, visit) - 1);
        y = node->w * (node->z + y);
        node->motion.h = choose(active, node->motion.h + y, node->motion.h);
    }
}
