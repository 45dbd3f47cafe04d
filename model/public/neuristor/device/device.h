// For a device of your own. See docs/developing/extending.md.
#pragma once

#include "model/device/device.h"
#include "neuristor/released_names.h"
