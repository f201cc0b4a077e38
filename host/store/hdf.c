#include "store/hdf.h"

#include "base/info.h"
#include "store/hdf_parts.h"

#include <errno.h>
#include <hdf5_hl.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#define CREATION_ORDER (H5P_CRT_ORDER_TRACKED | H5P_CRT_ORDER_INDEXED)

enum { CHUNK_VALUES = 1 << 14 };

struct hdf {
    struct channel channel;
    const struct schema *schema;
    hid_t driver, file, root;
    hid_t datasets[MAX_DATASETS]; /* closing the file closes them */
};

static pthread_mutex_t hdf5_mutex = PTHREAD_MUTEX_INITIALIZER;

/* Runs a statement with HDF5 to ourselves, and with the program's error handler set aside. */
#define WITH_HDF5(statement)               \
    do {                                   \
        pthread_mutex_lock(&hdf5_mutex);   \
        H5E_BEGIN_TRY statement;           \
        H5E_END_TRY;                       \
        pthread_mutex_unlock(&hdf5_mutex); \
    } while (0)

static supra_status verdict(struct hdf *hdf, bool succeeded)
{
    const char *path = hdf->channel.file->path;
    const int error = hdf->channel.error;
    if (hdf->channel.writing) {
        TRY(write_status(path, error));
        return succeeded ? SUPRA_OK
                         : FAIL(SUPRA_ERROR_IO,
                                "HDF5 failed to build %s; run the same command again", path);
    }
    hdf->channel.error = 0;
    TRY(read_status(path, error));
    return succeeded ? SUPRA_OK
                     : FAIL(SUPRA_ERROR_FORMAT,
                            "%s is cut off or damaged; copy it again, or compute it again", path);
}

/* HDF5 moves boxes, not row-major ranges. */
struct box {
    hsize_t start[MAX_RANK], extent[MAX_RANK];
    size_t size;
};

/* The largest box that begins at `first` and lies within the next `count` values. */
static struct box leading_box(const hsize_t *shape, size_t rank, uint64_t first, size_t count)
{
    struct box box = {.size = 1};
    bool whole_rows = true;
    for (size_t i = rank; i-- > 0; first /= shape[i]) {
        box.start[i] = first % shape[i];
        const hsize_t room = shape[i] - box.start[i], wanted = whole_rows ? count / box.size : 1;
        box.extent[i] = wanted < room ? wanted : room;
        box.size *= box.extent[i];
        whole_rows = box.extent[i] == shape[i] && whole_rows;
    }
    return box;
}

/* ---- Opening and closing --------------------------------------------------------------------- */

static supra_status allocate(const struct file *file, struct hdf **hdf)
{
    *hdf = calloc(1, sizeof **hdf);
    if (!*hdf)
        return FAIL_MEMORY();
    (*hdf)->channel.file = file;
    return SUPRA_OK;
}

/* netCDF-4 needs the order of creation. The format of HDF5 1.8 is the oldest that has it. */
static hid_t create_file(const char *name, hid_t access)
{
    const hid_t creation = H5Pcreate(H5P_FILE_CREATE);
    const bool ready = H5Pset_link_creation_order(creation, CREATION_ORDER) >= 0 &&
                       H5Pset_attr_creation_order(creation, CREATION_ORDER) >= 0 &&
                       H5Pset_obj_track_times(creation, false) >= 0 &&
                       H5Pset_libver_bounds(access, H5F_LIBVER_V18, H5F_LIBVER_V18) >= 0;
    const hid_t file = ready ? H5Fcreate(name, H5F_ACC_TRUNC, creation, access) : H5I_INVALID_HID;
    H5Pclose(creation);
    return file;
}

static bool open_root(struct hdf *hdf)
{
    struct channel *channel = &hdf->channel;
    const char *name = channel->file->path;
    const hid_t access = H5Pcreate(H5P_FILE_ACCESS);
    hdf->driver = channel_driver_register();
    if (H5Pset_driver(access, hdf->driver, &channel) >= 0)
        hdf->file = hdf->channel.writing ? create_file(name, access)
                                         : H5Fopen(name, H5F_ACC_RDONLY, access);
    H5Pclose(access);
    hdf->root = H5Gopen2(hdf->file, "/", H5P_DEFAULT);
    return hdf->root >= 0;
}

static void shape_of(const struct hdf *hdf, const struct dataset *dataset, hsize_t *shape)
{
    for (size_t i = 0; i < dataset->rank; i++)
        shape[i] = hdf->schema->datasets[dataset->dimensions[i]].size;
}

static hid_t stored_type(enum value_type type)
{
    return type == VALUE_REAL      ? H5T_IEEE_F64LE
           : type == VALUE_INTEGER ? H5T_STD_I64LE
           : type == VALUE_STATUS  ? H5T_STD_U8LE
                                   : H5T_STD_U16LE;
}

/* Chunks follow row-major order, so each is written once; one fits HDF5's cache of 1 MB. */
static bool set_compression(hid_t creation, const hsize_t *shape, size_t rank)
{
    const struct box chunk = leading_box(shape, rank, 0, CHUNK_VALUES);
    return H5Pset_chunk(creation, (int)rank, chunk.extent) >= 0 && H5Pset_deflate(creation, 1) >= 0;
}

static hid_t create_dataset(const struct hdf *hdf, const struct dataset *dataset)
{
    hsize_t shape[MAX_RANK];
    shape_of(hdf, dataset, shape);
    const hid_t space = H5Screate_simple((int)dataset->rank, shape, NULL);
    const hid_t creation = H5Pcreate(H5P_DATASET_CREATE);
    const bool compress = hdf->schema->sparse && dataset->size > CHUNK_VALUES;
    hid_t created = H5I_INVALID_HID;
    if (H5Pset_attr_creation_order(creation, CREATION_ORDER) >= 0 &&
        H5Pset_obj_track_times(creation, false) >= 0 &&
        H5Pset_fill_time(creation, H5D_FILL_TIME_NEVER) >= 0 &&
        (!compress || set_compression(creation, shape, dataset->rank)))
        created = H5Dcreate2(hdf->root, dataset->name, stored_type(dataset->type), space,
                             H5P_DEFAULT, creation, H5P_DEFAULT);
    H5Pclose(creation);
    H5Sclose(space);
    return created;
}

static bool define_dataset(struct hdf *hdf, size_t place)
{
    const struct dataset *dataset = &hdf->schema->datasets[place];
    const hid_t id = hdf->datasets[place] = create_dataset(hdf, dataset);
    if (id < 0 || !attributes_label(id, dataset))
        return false;
    if (dataset->dimensions[0] == place)
        return H5DSset_scale(id, dataset->name) >= 0;
    for (unsigned i = 0; i < dataset->rank; i++)
        if (H5DSattach_scale(id, hdf->datasets[dataset->dimensions[i]], i) < 0)
            return false;
    return true;
}

static bool define_file(struct hdf *hdf)
{
    bool defined = open_root(hdf);
    for (size_t i = 0; defined && i < hdf->schema->count; i++)
        defined = define_dataset(hdf, i);
    return defined;
}

supra_status hdf_create(const struct file *file, const struct schema *schema, struct hdf **hdf)
{
    TRY(allocate(file, hdf));
    (*hdf)->schema = schema;
    (*hdf)->channel.writing = true;
    bool defined;
    WITH_HDF5(defined = define_file(*hdf));
    return verdict(*hdf, defined);
}

supra_status hdf_open(const struct file *file, struct hdf **hdf)
{
    TRY(allocate(file, hdf));
    bool opened;
    WITH_HDF5(opened = open_root(*hdf));
    return verdict(*hdf, opened);
}

static bool bind_dataset(struct hdf *hdf, size_t place)
{
    const struct dataset *dataset = &hdf->schema->datasets[place];
    hdf->datasets[place] = H5Dopen2(hdf->root, dataset->name, H5P_DEFAULT);
    const hid_t space = H5Dget_space(hdf->datasets[place]);
    hsize_t expected[MAX_RANK], found[H5S_MAX_RANK];
    shape_of(hdf, dataset, expected);
    const int rank = H5Sget_simple_extent_dims(space, found, NULL);
    H5Sclose(space);
    return rank == (int)dataset->rank &&
           memcmp(expected, found, dataset->rank * sizeof *found) == 0;
}

supra_status hdf_bind(struct hdf *hdf, const struct schema *schema)
{
    hdf->schema = schema;
    for (size_t i = 0; i < schema->count; i++) {
        bool bound;
        WITH_HDF5(bound = bind_dataset(hdf, i));
        TRY(verdict(hdf, true));
        if (!bound)
            return FAIL(SUPRA_ERROR_FORMAT,
                        "%s is damaged or edited: its dataset %s is missing or has another shape; "
                        "use the file as supra wrote it",
                        hdf->channel.file->path, schema->datasets[i].name);
    }
    return SUPRA_OK;
}

static bool close_file(struct hdf *hdf)
{
    const bool closed = hdf->file <= 0 || H5Fclose(hdf->file) >= 0;
    if (closed)
        H5FDunregister(hdf->driver);
    return closed;
}

int hdf_close(struct hdf *hdf)
{
    if (!hdf)
        return 0;
    bool closed;
    WITH_HDF5(closed = close_file(hdf));
    const int error = hdf->channel.error;
    free(hdf);
    return error || closed ? error : EIO;
}

bool hdf_begins(const struct file *file)
{
    char start[8];
    return file_read(file, 0, start, sizeof start) == 0 &&
           memcmp(start, "\211HDF\r\n\032\n", sizeof start) == 0;
}

/* ---- Values ---------------------------------------------------------------------------------- */

/* Reads into `target`, or else writes from `source`. */
static bool transfer(struct hdf *hdf, const struct dataset *dataset, uint64_t first, size_t count,
                     double *target, const double *source)
{
    const hid_t id = hdf->datasets[dataset - hdf->schema->datasets], type = H5T_NATIVE_DOUBLE;
    const hid_t space = H5Dget_space(id);
    hsize_t shape[MAX_RANK];
    shape_of(hdf, dataset, shape);
    bool moved = true;
    for (size_t done = 0; moved && done < count;) {
        const struct box box = leading_box(shape, dataset->rank, first + done, count - done);
        const hid_t memory = H5Screate_simple((int)dataset->rank, box.extent, NULL);
        moved = H5Sselect_hyperslab(space, H5S_SELECT_SET, box.start, NULL, box.extent, NULL) >= 0;
        if (moved && target)
            moved = H5Dread(id, type, memory, space, H5P_DEFAULT, target + done) >= 0;
        else if (moved)
            moved = H5Dwrite(id, type, memory, space, H5P_DEFAULT, source + done) >= 0;
        H5Sclose(memory);
        done += box.size;
    }
    H5Sclose(space);
    return moved;
}

static supra_status transfer_checked(struct hdf *hdf, const struct dataset *dataset, uint64_t first,
                                     size_t count, double *target, const double *source)
{
    TRY(dataset_check_range(dataset, first, count));
    bool moved;
    WITH_HDF5(moved = transfer(hdf, dataset, first, count, target, source));
    return verdict(hdf, moved);
}

supra_status hdf_read(struct hdf *hdf, const struct dataset *dataset, uint64_t first, size_t count,
                      double *values)
{
    return transfer_checked(hdf, dataset, first, count, values, NULL);
}

supra_status hdf_write(struct hdf *hdf, const struct dataset *dataset, uint64_t first, size_t count,
                       const double *values)
{
    return transfer_checked(hdf, dataset, first, count, NULL, values);
}

supra_status hdf_read_attributes(struct hdf *hdf, supra_info **attributes)
{
    *attributes = NULL;
    supra_info *found = info_create();
    bool read;
    WITH_HDF5(read = attributes_read(hdf->root, found));
    const supra_status status = verdict(hdf, read);
    if (status == SUPRA_OK)
        return info_finish(found, attributes);
    supra_info_destroy(found);
    return status;
}

supra_status hdf_write_attributes(struct hdf *hdf, const supra_info *attributes)
{
    TRY(info_status(attributes));
    bool written;
    WITH_HDF5(written = attributes_write(hdf->root, attributes));
    return verdict(hdf, written);
}
