// Four outlines of 32 x 32 pixels: a square, a cross, a diamond and a triangle.
#pragma once

#include "model/data/image_folder.h"

namespace neuristor {

// They take turns: once each for training, and 40 times each for a test. At most `samples`, or all
// for 0.
[[nodiscard]] Dataset shape_images(Split split, int samples);

}  // namespace neuristor
