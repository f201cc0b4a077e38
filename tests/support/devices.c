#include "support/testing.h"

#include <stdbool.h>

size_t offer_two_pocl_devices(void)
{
    assert_int_equal(setenv("POCL_DEVICES", "pthread pthread", 1), 0);
    for (size_t index = 0;; index++) {
        supra_info *device = NULL;
        assert_ok(supra_device_describe(index, &device));
        const bool found = strstr(supra_info_text(device, "platform"), "Portable") != NULL;
        supra_info_destroy(device);
        if (found)
            return index;
    }
}
