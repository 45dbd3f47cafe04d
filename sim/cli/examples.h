// The examples at the end of each command's help.
#pragma once

#include <string>
#include <string_view>

namespace neuristor {

// The name of the program itself gives its own.
[[nodiscard]] std::string examples_of(std::string_view command);

}  // namespace neuristor
