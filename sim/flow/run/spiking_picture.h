// Draws what a spiking network was shown, what it learnt, and what it recalled.
#pragma once

#include <string>

#include "model/learning/local/evaluation.h"

namespace neuristor {

// An SVG, for a task of images. The neurons are chosen by their answers to whole images.
[[nodiscard]] std::string draw_learning(const EvalConfig& config, const LearnedWeights& learned,
                                        const EvalResult& whole, const EvalResult& shown);

}  // namespace neuristor
