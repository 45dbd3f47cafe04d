// Which of the kernels' builds runs on this processor.
#pragma once

#include <string_view>

namespace neuristor {

// Such as "AVX2", or "portable".
[[nodiscard]] const char* instruction_set_name();

// Makes every kernel use this one. Throws an Error unless the processor has it.
void use_instruction_set(std::string_view name);

}  // namespace neuristor
