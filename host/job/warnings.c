/* What is allowed, but probably not what the user wants to wait for. */
#include "base/text.h"
#include "job/formula.h"
#include "job/handle.h"

#include <math.h>

#define WARN(job, ...) job_say(job, SUPRA_WARNING, __VA_ARGS__)

static void repeat_remarks(const supra_job *job)
{
    for (enum parameter_id id = 0; id < PARAMETER_COUNT; id++)
        if (*job->settings[id].axis.remark)
            job_say(job, SUPRA_NOTE, "%s: %s", parameters[id].name, job->settings[id].axis.remark);
    for (size_t i = 0; i < job->constant_count; i++)
        if (*job->constants[i].setting.axis.remark)
            job_say(job, SUPRA_NOTE, "param %s: %s", job->constants[i].name,
                    job->constants[i].setting.axis.remark);
}

/* The scheme shifts a frequency ω by about 5 (ω dt)²/24: over 1 % at 25 steps a period. */
static void warn_of_coarse_step(const supra_job *job)
{
    const double fewest_steps = 25, dt = job->spec.model.dt;
    const double omega = job->spec.model.highest.omega,
                 fastest = fmax(omega, job->highest_gap_edge);
    const double period = 2 * M_PI / fastest;
    if (period < fewest_steps * dt)
        WARN(job, "dt %g is too coarse for %s %g, with %.3g steps a period; use dt %.2g or less",
             dt, fastest == omega ? "omega" : "the chain's own frequency", fastest, period / dt,
             0.95 * period / fewest_steps);
}

static void warn_of_futile_search(const supra_job *job)
{
    const struct model *model = &job->spec.model;
    const struct axis *amplitudes = &job->settings[P_AMPLITUDE].axis;
    if (model->highest.omega > job->lowest_gap_edge * (1 + 1e-9))
        WARN(job,
             "omega %g is outside the gap, which ends at %.4g: waves pass there at any amplitude, "
             "so expect no threshold; keep omega below that",
             model->highest.omega, job->lowest_gap_edge);
    if (amplitudes->count - (amplitudes->values[0] == 0) < 3)
        WARN(job, "a search needs more amplitudes to see a jump; give a range, such as %s",
             parameter_default(P_AMPLITUDE, job->kind));
    if (job->spec.precision == PRECISION_SINGLE &&
        job->spec.resolution < 1e-7 * model->highest.amplitude)
        WARN(job, "resolution %g is finer than single precision can tell; use double precision",
             job->spec.resolution);
}

static bool differs_from_default(const supra_job *job, enum parameter_id id)
{
    const struct axis *axis = &job->settings[id].axis;
    return axis->count > 1 || axis->values[0] != strtod_c(parameter_default(id, job->kind), NULL);
}

static void warn_of_ramped_sine(const supra_job *job)
{
    const double ramp = job->spec.model.highest.ramp, duration = job->settings[P_DURATION].number;
    if (ramp >= duration)
        WARN(job,
             "ramp %g is not shorter than duration %g, so the drive never holds its full "
             "amplitude; shorten the ramp or lengthen the run",
             ramp, duration);
}

static void warn_of_drive_formula(const supra_job *job)
{
    const struct model *model = &job->spec.model;
    if (differs_from_default(job, P_RAMP))
        WARN(job, "ramp has no effect on a drive formula; write min(1, t/%g) into the formula",
             model->highest.ramp);
    if (job->settings[P_AMPLITUDE].axis.count > 1 && !formula_uses_amplitude(job->drive))
        WARN(job, "the drive does not use A, so all amplitudes give the same; give just one");
    if (job->settings[P_OMEGA].axis.count > 1 && !formula_uses_omega(job->drive))
        WARN(job, "the drive does not use omega, so all frequencies give the same; give just one");
    enum { SAMPLES = 64 };
    for (int i = 0; i <= SAMPLES; i++) {
        const double t = round((double)model->steps * i / SAMPLES) * model->dt;
        if (!isfinite(formula_drive(model->drive_formula, &model->highest, t))) {
            WARN(job, "the drive is not finite at t = %g, where chains will fail; check it", t);
            return;
        }
    }
}

void job_warn(const supra_job *job)
{
    enum { LARGE_TRACE_GIGABYTES = 10 };
    const struct job_spec *spec = &job->spec;
    repeat_remarks(job);
    warn_of_coarse_step(job);
    if (job->kind == SUPRA_THRESHOLD)
        warn_of_futile_search(job);
    if (spec->model.drive_formula)
        warn_of_drive_formula(job);
    else
        warn_of_ramped_sine(job);
    if (spec->model.absorber_nodes == 0 && differs_from_default(job, P_ABSORBER_DAMPING))
        WARN(job, "absorber-damping has no effect without a layer; set absorber-nodes too");
    if (job->kind == SUPRA_TRACE && trace_gigabytes(spec) > LARGE_TRACE_GIGABYTES)
        WARN(job, "the trace will take %.0f GB; raise every to keep fewer frames",
             trace_gigabytes(spec));
}
