// JSON, with failures that name their file.
#pragma once

#include <filesystem>
#include <functional>
#include <nlohmann/json.hpp>
#include <string>
#include <string_view>

namespace neuristor {

using Json = nlohmann::ordered_json;

// Parses the text and passes it on. A syntax error, or a missing or mistyped member that `visit`
// asks for, becomes an Error. If an object has very many keys, all keys come sorted.
void visit_json(std::string_view text, const std::filesystem::path& source,
                const std::function<void(const Json&)>& visit);

// Indented, with a final newline. Bytes that are not UTF-8, as a path may have, are replaced.
[[nodiscard]] std::string pretty_json(const Json& json);

}  // namespace neuristor
