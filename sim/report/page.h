// One HTML page that needs no network.
#pragma once

#include <initializer_list>

#include "model/store/json.h"

namespace neuristor {

// The scripts, from the folder page, draw the data. It gets the version and the warnings so far.
[[nodiscard]] std::string page_with(Json data, std::initializer_list<const char*> scripts);

}  // namespace neuristor
