/* SIGINT, SIGTERM and SIGHUP end the program at once with 128 + n, unless they are being held.
 *
 * They are blocked in every thread and taken with sigwait, because OpenCL compilers install
 * handlers of their own. SIGPIPE and SIGXFSZ stay blocked, so that the write fails instead. A child
 * inherits this: spawn it with POSIX_SPAWN_SETSIGMASK and an empty mask. */
#ifndef SUPRA_CLI_SIGNALS_H
#define SUPRA_CLI_SIGNALS_H

/* Call before any thread starts. */
void signals_start(void);

/* Between these, a signal leaves most of a second to notice it and tidy up. `advice`, which may be
 * NULL, is printed if the program has to be ended all the same. Holds do not nest. */
void signals_hold(const char *advice);
void signals_release(void);

/* The signal that has come, or 0. A caller that is told of one gets a few seconds more. The exit
 * code is then 128 + n whatever the command returns. */
int stop_signal(void);

#endif
