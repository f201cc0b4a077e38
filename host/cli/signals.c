#include "cli/signals.h"

#include "base/clock.h"
#include "cli/output.h"

#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>

/* A kernel build cannot be interrupted, but has nothing to lose. A run that has noticed the signal
 * is syncing its journal, which a slow disk may draw out. */
static const double seconds_to_notice = 0.7, seconds_to_tidy = 5;

static sigset_t stopping;
static atomic_int received;
static atomic_bool noticed;

static pthread_mutex_t hold_lock = PTHREAD_MUTEX_INITIALIZER;
static bool held;
static const char *held_advice;

static void *watch(void *unused)
{
    int number = 0;
    if (sigwait(&stopping, &number) != 0)
        return unused;
    pthread_mutex_lock(&hold_lock);
    received = number;
    const bool was_held = held;
    pthread_mutex_unlock(&hold_lock);
    if (was_held) {
        clock_sleep(seconds_to_notice);
        if (noticed)
            clock_sleep(seconds_to_tidy);
    }
    pthread_mutex_lock(&hold_lock);
    if (held && held_advice)
        print_note("%s", held_advice);
    _Exit(EXIT_SIGNAL_BASE + number);
}

void signals_start(void)
{
    sigemptyset(&stopping);
    sigaddset(&stopping, SIGINT);
    sigaddset(&stopping, SIGTERM);
    sigset_t blocked = stopping, before;
    sigaddset(&blocked, SIGHUP);
    sigaddset(&blocked, SIGPIPE);
    sigaddset(&blocked, SIGXFSZ);
    struct sigaction hangup;
    const bool under_nohup = sigaction(SIGHUP, NULL, &hangup) == 0 && hangup.sa_handler == SIG_IGN;
    if (!under_nohup)
        sigaddset(&stopping, SIGHUP);

    pthread_sigmask(SIG_BLOCK, &blocked, &before);
    pthread_t watcher;
    if (pthread_create(&watcher, NULL, watch, NULL) == 0)
        pthread_detach(watcher);
    else /* with nobody to take them, they must keep their usual effect */
        pthread_sigmask(SIG_SETMASK, &before, NULL);
}

static void set_hold(bool hold, const char *advice)
{
    pthread_mutex_lock(&hold_lock);
    held = hold;
    held_advice = advice;
    pthread_mutex_unlock(&hold_lock);
}

void signals_hold(const char *advice)
{
    set_hold(true, advice);
}

void signals_release(void)
{
    set_hold(false, NULL);
}

int stop_signal(void)
{
    const int number = received;
    if (number)
        noticed = true;
    return number;
}
