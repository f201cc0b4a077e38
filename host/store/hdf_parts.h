/* What hdf.c is built from. All of it is for use under that file's lock. */
#ifndef SUPRA_STORE_HDF_PARTS_H
#define SUPRA_STORE_HDF_PARTS_H

#include "store/file.h"
#include "store/schema.h"

#include <hdf5.h>

/* An open file as HDF5 reaches it, and the errno of the first transfer that failed. */
struct channel {
    const struct file *file;
    bool writing;
    int error;
};

/* Registers the driver, which takes a `struct channel *` as its information. */
hid_t channel_driver_register(void);

/* Each returns false if HDF5 failed. */
bool attributes_read(hid_t object, supra_info *attributes);
bool attributes_write(hid_t object, const supra_info *attributes);
bool attributes_label(hid_t object, const struct dataset *dataset);

#endif
