#include "model/store/json.h"

#include <algorithm>
#include <vector>

#include "model/base/error.h"

namespace neuristor {
namespace {

constexpr std::size_t kDeepestJson = 32;

struct Outline {
  std::size_t depth = 0;
  std::size_t most_keys = 0;  // Of any one object.
};

// The parser's own callback could tell this too, but makes it take quadratic time.
Outline outline_of(std::string_view text) {
  Outline outline;
  std::vector<std::size_t> open_keys;
  bool is_quoted = false;
  for (std::size_t at = 0; at < text.size() && outline.depth <= kDeepestJson; ++at) {
    const char sign = text[at];
    if (sign == '"') is_quoted = !is_quoted;
    if (sign == '\\') ++at;
    if (is_quoted) continue;
    if (sign == '{' || sign == '[') open_keys.push_back(0);
    if (open_keys.empty()) continue;
    if (sign == ':') outline.most_keys = std::max(outline.most_keys, ++open_keys.back());
    outline.depth = std::max(outline.depth, open_keys.size());
    if (sign == '}' || sign == ']') open_keys.pop_back();
  }
  return outline;
}

}  // namespace

void visit_json(std::string_view text, const std::filesystem::path& source,
                const std::function<void(const Json&)>& visit) {
  const Outline outline = outline_of(text);
  if (outline.depth > kDeepestJson) {
    throw Error("{}: JSON nested deeper than {}", source.string(), kDeepestJson);
  }
  try {
    // Keeping keys in their order takes a search through them for each.
    constexpr std::size_t kMostOrderedKeys = 1000;
    visit(outline.most_keys <= kMostOrderedKeys ? Json::parse(text)
                                                : Json(nlohmann::json::parse(text)));
  } catch (const Json::exception& failure) {
    const std::string_view cause = failure.what();  // After a bracketed identifier.
    throw Error("{}: damaged JSON: {:.300}", source.string(), cause.substr(cause.find(' ') + 1));
  }
}

std::string pretty_json(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace neuristor
