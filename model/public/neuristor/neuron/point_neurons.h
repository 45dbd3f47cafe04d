// For a neuron of your own. See docs/developing/extending.md.
#pragma once

#include "model/neuron/leaky_form.h"
#include "model/neuron/point_neurons.h"
#include "neuristor/released_names.h"
