#include "neuristor/store/json.h"

#include "neuristor/base/error.h"

namespace neuristor {

void visit_json(std::string_view text, const std::filesystem::path& source,
                const std::function<void(const Json&)>& visit) {
  const auto limit_depth = [&](int depth, Json::parse_event_t /*event*/, Json& /*parsed*/) {
    constexpr int kDeepest = 32;
    if (depth > kDeepest) throw Error("{}: JSON nested deeper than {}", source.string(), kDeepest);
    return true;
  };
  try {
    visit(Json::parse(text, limit_depth));
  } catch (const Json::exception& failure) {
    const std::string_view cause = failure.what();  // After a bracketed identifier.
    throw Error("{}: damaged JSON: {}", source.string(), cause.substr(cause.find(' ') + 1));
  }
}

std::string pretty_json(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace neuristor
