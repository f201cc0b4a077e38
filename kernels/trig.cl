/* Sine and cosine without branches or tables. With x reduced to [−π, π], s = √2 sin(x/2) and
 * c = √2 cos(x/2) are minimax polynomials, and sin x = s·c, cos x = 1 − s². */

typedef struct {
    real sine, cosine;
} SinCos;

#define TURN R(6.283185307179586)
#define PER_TURN R(0.15915494309189535)
#if SINGLE
#define TURN_REMAINDER R(-1.7484555e-7)
#else
#define TURN_REMAINDER R(2.4492935982947064e-16)
#endif

INLINE SinCos from_half_angle(real x, real sine_series, real cosine_series)
{
    const real t = x * x;
    const real s = x * madd(sine_series, t, R(0.70710678118654752));
    const real c = madd(cosine_series, t, R(1.4142135623730950));
    return (SinCos){s * c, madd(-s, s, R(1.0))};
}

INLINE SinCos reduced_sin_cos(real x)
{
    const real t = x * x;
#if SINGLE
    real s = madd(R(7.2061866331522926e-9), t, R(-2.1888387206026559e-6));
    s = madd(s, t, R(3.6827394346607835e-4));
    s = madd(s, t, R(-2.9462771576590615e-2));
    real c = madd(R(1.2813122254261405e-7), t, R(-3.0617547834552181e-5));
    c = madd(c, t, R(3.6826111079734407e-3));
    c = madd(c, t, R(-1.7677645580482682e-1));
#else
    real s = madd(R(-3.1838119247192529e-17), t, R(2.7704935387953649e-14));
    s = madd(s, t, R(-1.7299181604106769e-11));
    s = madd(s, t, R(7.611705298562855e-9));
    s = madd(s, t, R(-2.1921713190148768e-6));
    s = madd(s, t, R(3.6828478186613402e-4));
    s = madd(s, t, R(-2.9462782549438762e-2));
    real c = madd(R(9.948623155608763e-19), t, R(-9.894521932277711e-16));
    c = madd(c, t, R(7.2079895501162472e-13));
    c = madd(c, t, R(-3.8058526144382951e-10));
    c = madd(c, t, R(1.3701070741619018e-7));
    c = madd(c, t, R(-3.0690398488771265e-5));
    c = madd(c, t, R(3.6828478186797319e-3));
    c = madd(c, t, R(-1.7677669529663682e-1));
#endif
    return from_half_angle(x, s, c);
}

/* To round-off; the sine keeps its relative accuracy as the angle goes to 0. */
INLINE SinCos sin_cos(real angle)
{
    const real turns = nearest_whole(angle, PER_TURN);
    return reduced_sin_cos(madd(turns, -TURN_REMAINDER, madd(turns, -TURN, angle)));
}

/* Within QUICK_TRIG_ERROR (host/device/coefficients.c) in double; to the angle's own round-off in
 * single. */
INLINE SinCos quick_sin_cos(real angle)
{
    const real x = madd(nearest_whole(angle, PER_TURN), -TURN, angle);
#if SINGLE
    return reduced_sin_cos(x);
#else
    const real t = x * x;
    real s = madd(R(-1.6510327753054931e-11), t, R(7.6032304027252723e-9));
    s = madd(s, t, R(-2.1921298422178174e-6));
    s = madd(s, t, R(3.6828469315812333e-4));
    s = madd(s, t, R(-2.9462782487791014e-2));
    real c = madd(R(-3.6014094929545448e-10), t, R(1.367913528811225e-7));
    c = madd(c, t, R(-3.068932567058741e-5));
    c = madd(c, t, R(3.6828455252029203e-3));
    c = madd(c, t, R(-1.767766937033194e-1));
    return from_half_angle(x, s, c);
#endif
}

/* sinc x = sin x / x to round-off for any x, with its derivative to at least four digits. */
typedef struct {
    real value, slope, sine, cosine;
} Sinc;

INLINE Sinc sinc_of(real x)
{
    const SinCos of_x = sin_cos(x);
    const real inverse = R(1.0) / x;
    const real value = choose(fabs(x) < R(1e-9), R(1.0), of_x.sine * inverse);
    const real slope = choose(fabs(x) < R(0.1), x * madd(x * x, R(0.033321), R(-0.33333333333)),
                              (of_x.cosine - value) * inverse);
    return (Sinc){value, slope, of_x.sine, of_x.cosine};
}
