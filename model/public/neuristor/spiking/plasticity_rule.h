// For a learning rule of your own. See docs/developing/extending.md.
#pragma once

#include "model/learning/local/plasticity_rule.h"
#include "neuristor/released_names.h"
