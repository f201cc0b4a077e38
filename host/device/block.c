#include "device/block.h"

#include "base/clock.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

supra_status block_open(struct device_block *block, const struct program *program)
{
    const struct plan *plan = &program->plan;
    *block = (struct device_block){.program = program,
                                   .maker = {.model = program->request.model, .plan = plan},
                                   .pace = (double)plan->first_steps * (double)plan->full_block,
                                   .most_steps = plan->most_steps};
    cl_int code;
    block->queue = clCreateCommandQueue(program->context, program->id, 0, &code);
    return opencl_status(code, program->device->name, "being opened");
}

static void release_events(struct device_block *block)
{
    if (block->launch)
        clReleaseEvent(block->launch);
    if (block->download)
        clReleaseEvent(block->download);
    block->launch = block->download = NULL;
}

static void release_buffer(struct device_block *block, enum buffer which)
{
    if (block->buffers[which].on_device)
        clReleaseMemObject(block->buffers[which].on_device);
    free(block->buffers[which].on_host);
    memset(&block->buffers[which], 0, sizeof block->buffers[which]);
}

void block_abandon(struct device_block *block)
{
    if (block->queue)
        clFinish(block->queue);
    release_events(block);
    for (enum buffer which = 0; which < BUFFERS; which++)
        release_buffer(block, which);
}

void block_close(struct device_block *block)
{
    block_abandon(block);
    if (block->queue)
        clReleaseCommandQueue(block->queue);
}

static size_t padded_count(const struct device_block *block)
{
    return round_up(block->count, block->program->plan.granule);
}

static size_t bytes_for(const struct device_block *block, size_t values_per_chain)
{
    return values_per_chain * padded_count(block) * plan_value_bytes(&block->program->plan);
}

static cl_int reserve(struct device_block *block, enum buffer which, size_t values_per_chain)
{
    const size_t bytes = bytes_for(block, at_least(values_per_chain, 1));
    if (bytes <= block->buffers[which].bytes)
        return CL_SUCCESS;
    release_buffer(block, which);
    cl_int code;
    block->buffers[which].on_device =
        clCreateBuffer(block->program->context, CL_MEM_READ_WRITE, bytes, NULL, &code);
    if (code == CL_SUCCESS && which != BUFFER_STATES) {
        block->buffers[which].on_host = malloc(bytes);
        if (!block->buffers[which].on_host)
            code = CL_OUT_OF_HOST_MEMORY;
    }
    block->buffers[which].bytes = code == CL_SUCCESS ? bytes : 0;
    return code;
}

/* A pack's chains are interleaved, value by value, so that each value is one vector. */
static size_t place_of(const struct plan *plan, size_t chain, size_t total, size_t value)
{
    return (chain / plan->width * total + value) * plan->width + chain % plan->width;
}

static void write_coefficients(struct device_block *block, size_t chain, const Chain *coefficients)
{
    const struct plan *plan = &block->program->plan;
    double values[VALUES_IN(Chain)];
    memcpy(values, coefficients, sizeof values);
    void *host = block->buffers[BUFFER_CHAINS].on_host;
    size_t place = place_of(plan, chain, VALUES_IN(Chain), 0);
    for (size_t i = 0; i < VALUES_IN(Chain); i++, place += plan->width) {
        if (plan->single)
            ((float *)host)[place] = (float)values[i];
        else
            ((double *)host)[place] = values[i];
    }
}

void block_read(const struct device_block *block, enum buffer buffer, size_t chain, size_t total,
                size_t first, size_t count, double *values)
{
    const struct plan *plan = &block->program->plan;
    const void *host = block->buffers[buffer].on_host;
    size_t place = place_of(plan, chain, total, first);
    for (size_t i = 0; i < count; i++, place += plan->width)
        values[i] = plan->single ? ((const float *)host)[place] : ((const double *)host)[place];
}

static cl_int upload(struct device_block *block, enum buffer which, size_t values_per_chain)
{
    return clEnqueueWriteBuffer(block->queue, block->buffers[which].on_device, CL_FALSE, 0,
                                bytes_for(block, values_per_chain), block->buffers[which].on_host,
                                0, NULL, NULL);
}

supra_status block_load(struct device_block *block, const struct chain *chains, size_t count,
                        uint32_t steps, cl_int *code)
{
    block->count = count;
    block->steps = steps;
    block->next_step = block->stop_step = 0;
    *code = reserve(block, BUFFER_STATES, block->program->plan.state_values);
    if (*code == CL_SUCCESS)
        *code = reserve(block, BUFFER_CHAINS, VALUES_IN(Chain));
    if (*code == CL_SUCCESS)
        *code = reserve(block, BUFFER_LEDGERS, VALUES_IN(Ledger));
    if (*code != CL_SUCCESS)
        return SUPRA_OK;

    /* Spare lanes repeat the last chain, which adds no work to its pack. */
    for (size_t i = 0; i < padded_count(block); i++) {
        Chain coefficients;
        TRY(make_coefficients(&block->maker, &chains[at_most(i, count - 1)], &coefficients));
        write_coefficients(block, i, &coefficients);
    }
    memset(block->buffers[BUFFER_LEDGERS].on_host, 0, bytes_for(block, VALUES_IN(Ledger)));
    *code = upload(block, BUFFER_CHAINS, VALUES_IN(Chain));
    if (*code == CL_SUCCESS)
        *code = upload(block, BUFFER_LEDGERS, VALUES_IN(Ledger));
    return SUPRA_OK;
}

uint32_t frames_between(uint32_t first, uint32_t stop, uint32_t every)
{
    return (uint32_t)(divide_up(stop, every) - divide_up(first, every));
}

/* A block that leaves part of the device idle takes as long as a full one. */
static double breadth_of(const struct device_block *block)
{
    return (double)round_up(block->count, block->program->plan.full_block);
}

/* Cuts what remains into equal slices, so that no launch is a mere stub. */
static uint32_t slice_length(const struct device_block *block)
{
    const size_t remaining = block->steps - block->next_step;
    const double fitting = fmin(fmax(block->pace / breadth_of(block), 1), block->most_steps);
    return (uint32_t)divide_up(remaining, divide_up(remaining, (size_t)fitting));
}

static cl_int enqueue_kernel(struct device_block *block)
{
    const struct program *program = block->program;
    const cl_uint numbers[] = {program->request.model->nodes,
                               block->steps,
                               block->next_step,
                               block->stop_step,
                               program->request.trace_every,
                               program->request.trace_probe};
    cl_int code = CL_SUCCESS;
    for (cl_uint i = 0; code == CL_SUCCESS && i < BUFFERS; i++)
        code = clSetKernelArg(program->kernel, i, sizeof(cl_mem), &block->buffers[i].on_device);
    for (cl_uint i = 0; code == CL_SUCCESS && i < sizeof numbers / sizeof *numbers; i++)
        code = clSetKernelArg(program->kernel, BUFFERS + i, sizeof *numbers, &numbers[i]);
    const size_t items = program->plan.items;
    const size_t all_items = padded_count(block) / program->plan.granule * items;
    if (code == CL_SUCCESS)
        code = clEnqueueNDRangeKernel(block->queue, program->kernel, 1, NULL, &all_items, &items, 0,
                                      NULL, &block->launch);
    return code;
}

/* The queue is in order, so the last download's event stands for all. */
static cl_int download(struct device_block *block, enum buffer which, size_t values_per_chain)
{
    if (block->download)
        clReleaseEvent(block->download);
    block->download = NULL;
    return clEnqueueReadBuffer(block->queue, block->buffers[which].on_device, CL_FALSE, 0,
                               bytes_for(block, values_per_chain), block->buffers[which].on_host, 0,
                               NULL, &block->download);
}

cl_int block_launch(struct device_block *block)
{
    const struct engine_request *request = &block->program->request;
    const uint32_t length = slice_length(block), every = request->trace_every;
    block->stop_step = block->next_step + length;
    const size_t rows = every ? length * VALUES_IN(TraceRow) : 0;
    const size_t frames = every
                              ? (size_t)frames_between(block->next_step, block->stop_step, every) *
                                    2 * (request->model->nodes - 1)
                              : 0;
    cl_int code = reserve(block, BUFFER_ROWS, rows);
    if (code == CL_SUCCESS)
        code = reserve(block, BUFFER_FRAMES, frames);
    block->launched_at = clock_seconds();
    if (code == CL_SUCCESS)
        code = enqueue_kernel(block);
    if (code == CL_SUCCESS && rows)
        code = download(block, BUFFER_ROWS, rows);
    if (code == CL_SUCCESS && frames)
        code = download(block, BUFFER_FRAMES, frames);
    if (code == CL_SUCCESS && block->stop_step == block->steps)
        code = download(block, BUFFER_LEDGERS, VALUES_IN(Ledger));
    return code == CL_SUCCESS ? clFlush(block->queue) : code;
}

/* A command that failed has a negative status, which is its error code. */
static cl_int poll_event(cl_event event, bool *finished)
{
    cl_int state = CL_COMPLETE;
    const cl_int code =
        event ? clGetEventInfo(event, CL_EVENT_COMMAND_EXECUTION_STATUS, sizeof state, &state, NULL)
              : CL_SUCCESS;
    *finished = code == CL_SUCCESS && state == CL_COMPLETE;
    return code == CL_SUCCESS && state < 0 ? state : code;
}

/* The pace follows the time that the launch took, but no more than quadruples. */
static void adapt_pace(struct device_block *block)
{
    const double work = breadth_of(block) * (block->stop_step - block->next_step);
    const double seconds = fmax(clock_seconds() - block->launched_at, 1e-6);
    const double fitting = work * block->program->plan.launch_seconds / seconds;
    block->pace = fmin(fitting, fmax(4 * work, block->pace));
}

cl_int block_poll(struct device_block *block, bool *finished)
{
    cl_int code = poll_event(block->launch, finished);
    if (*finished)
        code = poll_event(block->download, finished);
    if (!*finished)
        return code;
    /* Polling alone does not oblige a driver to show the host what it has written. */
    if (block->download)
        code = clWaitForEvents(1, &block->download);
    adapt_pace(block);
    release_events(block);
    block->next_step = block->stop_step;
    return code;
}

/* Waiting in the driver would spin a core on NVIDIA. */
void block_pause(const struct device_block *block)
{
    clock_sleep(fmin(fmax((clock_seconds() - block->launched_at) / 32, 1e-4), 4e-3));
}

bool block_outcomes(const struct device_block *block, struct outcome *outcomes)
{
    for (size_t i = 0; i < block->count; i++) {
        double values[VALUES_IN(Ledger)];
        Ledger ledger;
        block_read(block, BUFFER_LEDGERS, i, VALUES_IN(Ledger), 0, VALUES_IN(Ledger), values);
        memcpy(&ledger, values, sizeof ledger);
        if (ledger.step_count != block->steps % STEP_COUNT_PERIOD)
            return false;
        outcomes[i] = outcome_of(&ledger, block->program->request.model->dt, block->steps);
    }
    return true;
}
