/* How far along the chain the drive can have been felt. */
#ifndef SUPRA_DEVICE_FRONT_H
#define SUPRA_DEVICE_FRONT_H

#include "job/model.h"

/* At step k, nodes past start + speed·k have moved by less than 1e-13 of the drive, or 3e-9 in
 * single precision. */
struct front {
    double start, speed;
};

/* Depends on no swept parameter but the coupling, the internal damping and the bias. */
struct front wave_front(const struct model *model, const struct chain *chain, bool single);

#endif
