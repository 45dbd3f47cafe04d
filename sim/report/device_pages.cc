#include "sim/report/device_pages.h"

#include "model/base/warning.h"
#include "sim/flow/device/device_study.h"
#include "sim/report/page.h"

namespace neuristor {
namespace {

// An earlier page of ours may be replaced, but not a file of the user's.
bool may_be_replaced(const OutputFile& out) {
  return out.force || !fs::exists(out.path) || run_file::is_report(out.path);
}

}  // namespace

Json fit_with_plot(const FitRequest& request) {
  Json result = fit_command(request);
  const fs::path file = result["path"].get<std::string>();
  const fs::path page =
      fs::path(file).replace_extension(file.extension() == ".html" ? ".plot.html" : ".html");
  if (may_be_replaced({page})) {
    Json data = result;
    data["device"] = file.stem().string();
    data.erase("parameters");
    write_file_atomically(page, page_with(std::move(data), {"device.js"}));
    result["plot"] = page.string();
  } else {
    warn("{}: is not ours, so there is no plot; name another place with --out", page.string());
  }
  result.erase("plots");
  return result;
}

Json device_report_command(const std::string& device, const RunQuery& query, OutputFile out,
                           const Context& context) {
  if (out.path.empty()) out.path = fs::path(device).stem().string() + "-report.html";
  if (!may_be_replaced(out))
    throw Error("{}: already exists; name another place with --out, or add --force",
                out.path.string());
  Json result = study_device(device, query, context);
  write_file_atomically(out.path, page_with(result, {"device.js"}));
  result.erase("plots");
  result["path"] = out.path.string();
  return result;
}

}  // namespace neuristor
