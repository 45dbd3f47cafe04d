#include "model/base/error.h"

namespace neuristor {

Error::Error(fmt::format_args args, fmt::string_view format)
    : std::runtime_error(fmt::vformat(format, args)) {}

}  // namespace neuristor
