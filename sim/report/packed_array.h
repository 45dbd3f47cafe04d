// Arrays and bytes as text that a page can hold.
#pragma once

#include <Eigen/Core>

#include "model/store/json.h"

namespace neuristor {

[[nodiscard]] std::string base64(std::string_view bytes);

// Column after column, as whole numbers of one or two bytes that span `low` to `high`.
[[nodiscard]] Json packed(const Eigen::MatrixXf& values, int bytes_each);

}  // namespace neuristor
