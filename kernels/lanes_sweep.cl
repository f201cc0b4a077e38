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
    uint count;
    real front;     /* each lane's own last node; they differ only if RAGGED is 1 */
    bool rightward; /* the direction of elimination */
    bool free_end;  /* the last of them is the chain's free end */
    real drive_pull;
} Span;

/* The recurrences of a sweep, as they stand at the node behind. */
typedef struct {
    real solved_w, solved_z, d, loss; /* of the step that is being finished */
    real w, z, z_squared;             /* of the elimination */
    Survey survey;
} Sweep;

INLINE uint node_number(Span span, uint visit)
{
    return span.rightward ? visit + 1 : span.count - visit;
}

/* Back-substitutes at node n and takes the step; returns the first iterate of the next step. */
INLINE Iterate finish_step(Span span, uint n, bool after_a_bond, Sweep *sweep, CHAIN chain)
{
    global Node *node = span.nodes + (n - 1);
    const Motion before = node->motion;
    sweep->solved_z = madd(sweep->solved_w, sweep->solved_z, node->z);
    sweep->solved_w = node->w;
    const real h = madd(sweep->solved_w, sweep->solved_z, before.h), d = before.v + h;
    sweep->loss = add_loss(sweep->loss, d, after_a_bond ? d - sweep->d : R(0.0), n, chain);
    sweep->d = d;
    const Motion after = advanced(before, h);
    node->motion = after;
    return iterate_of(after, chain);
}

INLINE Iterate visit(Span span, uint n, bool quick, bool after_a_bond, Sweep *sweep, CHAIN chain)
{
    return quick ? finish_step(span, n, after_a_bond, sweep, chain)
                 : iterate_of(span.nodes[n - 1].motion, chain);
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
INLINE void eliminate(Span span, uint n, Iterate at, real laplacian, bool loose, bool quick,
                      mask active, Sweep *sweep, CHAIN chain)
{
    Survey survey = sweep->survey;
    const OnSite site = surveyed_site(at, quick, chain, &survey);
    real z = madd(sweep->w, sweep->z, residual(at, laplacian, site.force, n, chain));
    real w = pivot_weight(site.stiffness, sweep->w, n, quick, chain);
    if (loose)
        w = loosened(w);
    if (RAGGED) {
        const mask reached = (real)((scalar)n) <= span.front;
        w = choose(reached, w, R(0.0));
        z = choose(reached, z, R(0.0));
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

/* An end node's p less that of its outer neighbour. */
INLINE real end_stretch(Span span, bool left, real p)
{
    if (left)
        return driven_bond(p, span.drive_pull);
    return span.free_end ? R(0.0) : p;
}

INLINE bool end_is_loose(Span span, bool left)
{
    return left ? FORCE_DRIVE : span.free_end;
}

/* Eliminates along the span. A quick sweep first finishes the step before, one node ahead. */
INLINE Sweep sweep_span(Span span, bool quick, mask active, CHAIN chain)
{
    const real zero = R(0.0);
    Sweep sweep = {
        zero, zero, zero, zero, opening_weight(quick, chain), zero, zero, empty_survey(chain)};
    const bool starts_left = span.rightward, starts_loose = end_is_loose(span, starts_left);
    const uint stride = span.rightward ? 1 : -1, last = node_number(span, span.count - 1);
    uint n = node_number(span, 0);
    Iterate here = visit(span, n, quick, !starts_left && !span.free_end, &sweep, chain);
    real behind = end_stretch(span, starts_left, here.p);

    if (starts_loose && n != last) {
        const Iterate next = visit(span, n + stride, quick, true, &sweep, chain);
        const real ahead = next.p - here.p;
        eliminate(span, n, here, ahead - behind, true, quick, active, &sweep, chain);
        here = next, behind = ahead, n += stride;
    }
    while (n != last) {
        const Iterate next = visit(span, n + stride, quick, true, &sweep, chain);
        const real ahead = next.p - here.p;
        eliminate(span, n, here, ahead - behind, false, quick, active, &sweep, chain);
        here = next, behind = ahead, n += stride;
    }
    const real ahead = -end_stretch(span, !starts_left, here.p);
    if (starts_loose && span.count == 1)
        sweep.w = R(1.0);
    eliminate(span, n, here, ahead - behind, end_is_loose(span, !starts_left), quick, active,
              &sweep, chain);
    if (VISCOUS && starts_left && !span.free_end)
        sweep.loss = madd(chain->viscous_share * sweep.d, sweep.d, sweep.loss);
    return sweep;
}

/* Back-substitutes into the guess of the `active` lanes, for another iteration. */
INLINE void correct_span(Span span, mask active)
{
    real y = R(0.0);
    for (uint visit = span.count; visit-- > 0;) {
        global Node *node = span.nodes + (node_number(span, visit) - 1);
        y = node->w * (node->z + y);
        node->motion.h = choose(active, node->motion.h + y, node->motion.h);
    }
}
