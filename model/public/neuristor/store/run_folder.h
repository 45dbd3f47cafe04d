// For a program that opens a run.
#pragma once

#include "model/data/image_folder.h"
#include "model/store/run_folder.h"
#include "neuristor/released_names.h"
