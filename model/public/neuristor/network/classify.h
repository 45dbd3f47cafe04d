// For a program that classifies with a trained network.
#pragma once

#include "model/backend/lanes/classify.h"
#include "neuristor/released_names.h"
