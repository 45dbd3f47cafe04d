// For a program that classifies with a trained network.
#pragma once

#include "model/backend/lanes/lane_kernel.h"
#include "neuristor/released_names.h"
