#include "model/events/aedat_4_header.h"

#include <array>
#include <pugixml.hpp>

#include "model/events/flat_table.h"

namespace neuristor {
namespace {

pugi::xml_text entry_of(pugi::xml_node node, const char* key) {
  return node.find_child_by_attribute("attr", "key", key).text();
}

std::map<int, AedatStream> streams_in(std::string_view xml, const std::string& place) {
  pugi::xml_document document;
  if (const pugi::xml_parse_result parsed = document.load_buffer(xml.data(), xml.size()); !parsed) {
    throw Error("{}: damaged: its list of streams is not XML: {}", place, parsed.description());
  }
  std::map<int, AedatStream> streams;
  const pugi::xml_node list =
      document.child("dv").find_child_by_attribute("node", "name", "outInfo");
  for (const pugi::xml_node node : list.children("node")) {
    const pugi::xml_node info = node.find_child_by_attribute("node", "name", "info");
    const char* type = entry_of(node, "typeIdentifier").as_string();
    const AedatStream stream{
        .type = type,
        .name = entry_of(node, "originalOutputName").as_string(type),
        .camera = entry_of(info, "source").as_string(),
        .sensor = {entry_of(info, "sizeX").as_int(), entry_of(info, "sizeY").as_int()}};
    const int id = node.attribute("name").as_int(-1);
    if (id < 0 || !streams.emplace(id, stream).second) {
      throw Error("{}: damaged: its streams do not each have a number of their own", place);
    }
  }
  return streams;
}

}  // namespace

Aedat4Header parse_aedat_4_header(const AedatFile& file, const std::string& name) {
  constexpr std::size_t kHeaderLimitBytes = 1 << 22;
  constexpr std::size_t kSizeBytes = 4;
  const std::string place = name + ": the AEDAT header";
  const std::string_view rest = file.bytes.substr(file.header_bytes);
  const std::size_t size =
      kSizeBytes + (rest.size() < kSizeBytes
                        ? 0
                        : load_number<std::uint32_t>(&rest.front(), std::endian::little));
  if (size > rest.size()) throw Error("{}: truncated inside its AEDAT header", name);
  if (size > kHeaderLimitBytes) {
    throw Error("{} is past the limit of {} bytes", place, kHeaderLimitBytes);
  }
  const std::string buffer(rest.substr(0, size));
  const FlatTable table(buffer, "IOHE", place);

  // Each of the two methods has a fast and a thorough level.
  using enum Compression;
  constexpr std::array kCompressions{kNone, kLz4, kLz4, kZstd, kZstd};
  const auto compression = table.number<std::uint32_t>(0, 0);
  if (compression >= kCompressions.size()) {
    throw Error("{}: compression {} is not supported, expected none, LZ4 or zstd", place,
                compression);
  }
  // A recorder that was cut off leaves -1 here.
  const auto table_at = table.number<std::int64_t>(1, -1);
  const Aedat4Header header{
      .compression = kCompressions[compression],
      .streams = streams_in(table.elements(2, 1), place),
      .packets_at = file.header_bytes + size,
      .packets_end = table_at < 0 ? file.bytes.size() : static_cast<std::size_t>(table_at),
      .has_table = table_at >= 0};
  if (header.has_table && header.packets_end >= file.bytes.size()) {
    throw Error(
        "{}: truncated: it has {} bytes, but its data table starts at byte {}; copy it again", name,
        file.bytes.size(), table_at);
  }
  if (header.packets_end < header.packets_at) {
    throw Error("{}: damaged: it puts the data table at byte {}, inside itself", place, table_at);
  }
  return header;
}

}  // namespace neuristor
