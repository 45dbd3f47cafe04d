#include "model/data/picture_file.h"

#include <png.h>
#include <turbojpeg.h>

#include <Eigen/Core>
#include <algorithm>
#include <csetjmp>
#include <memory>

#include "model/base/error.h"
#include "model/base/files.h"
#include "model/base/text.h"
#include "model/data/expansion.h"

namespace neuristor {
namespace {

void check_pixels(double width, double height, std::size_t file_bytes, const std::string& name) {
  constexpr int kMostPixels = 1 << 26;
  if (width * height > kMostPixels) {
    throw Error("{}: has {} x {} pixels, and the limit is {} in all", name, width, height,
                kMostPixels);
  }
  Expansion(name, static_cast<double>(file_bytes)).add_unpacked(3 * width * height);
}

// level(pixel, channel) gives red, green or blue.
template <typename Level>
Picture picture_of(int height, int width, Level level) {
  const std::size_t pixels = static_cast<std::size_t>(height) * width;
  Picture picture{{3, height, width}, std::vector<float>(3 * pixels)};
  for (std::size_t at = 0; at < picture.values.size(); ++at) {
    picture.values[at] = level(at % pixels, at / pixels);
  }
  const auto green = picture.values.begin() + static_cast<std::ptrdiff_t>(pixels);
  if (std::equal(green, picture.values.end(), picture.values.begin())) {
    picture.shape.channels = 1;
    picture.values.resize(pixels);
  }
  return picture;
}

class PngReader {
 public:
  PngReader(std::string_view bytes, const std::string& name) : rest_(bytes), name_(name) {
    if (png_ == nullptr || info_ == nullptr) throw std::bad_alloc();
    png_set_read_fn(png_, this, give_bytes);
  }
  PngReader(const PngReader&) = delete;
  PngReader& operator=(const PngReader&) = delete;
  ~PngReader() { png_destroy_read_struct(&png_, &info_, nullptr); }

  // Levels stay as they are stored, whatever the file says of gamma.
  Picture read() {
    const std::size_t file_bytes = rest_.size();
    guarded([this] { png_read_info(png_, info_); });
    const std::size_t width = png_get_image_width(png_, info_);
    const std::size_t height = png_get_image_height(png_, info_);
    check_pixels(static_cast<double>(width), static_cast<double>(height), file_bytes, name_);
    std::vector<png_byte> bytes(height * width * kPixelBytes);
    std::vector<png_bytep> rows(height);
    for (std::size_t row = 0; row < height; ++row) rows[row] = &bytes[row * width * kPixelBytes];
    guarded([&] {
      png_set_expand_16(png_);
      png_set_gray_to_rgb(png_);
      png_set_add_alpha(png_, 0xFFFF, PNG_FILLER_AFTER);
      png_set_interlace_handling(png_);
      png_read_update_info(png_, info_);
      png_read_image(png_, rows.data());
      png_read_end(png_, nullptr);
    });
    return picture_of(static_cast<int>(height), static_cast<int>(width),
                      [&](std::size_t pixel, std::size_t channel) {
                        const auto level = [&](std::size_t part) {
                          return png_get_uint_16(&bytes[(pixel * kPixelBytes) + (2 * part)]) /
                                 257.0;
                        };
                        return static_cast<float>(255 - ((255 - level(channel)) * level(3) / 255));
                      });
  }

 private:
  static constexpr std::size_t kPixelBytes = 8;  // Red, green, blue and alpha, of 16 bits.

  // libpng leaves by longjmp, so a step may hold nothing that has a destructor.
  template <typename Step>
  void guarded(Step step) {
    if (setjmp(png_jmpbuf(png_)) != 0) {  // NOLINT(modernize-avoid-setjmp-longjmp)
      throw Error("{}: is a damaged PNG file: {}", name_, failure_);
    }
    step();
  }

  static void fail(png_structp png, png_const_charp cause) {
    static_cast<PngReader*>(png_get_error_ptr(png))->failure_ = cause;
    png_longjmp(png, 1);
  }

  static void give_bytes(png_structp png, png_bytep target, std::size_t count) {
    std::string_view& rest = static_cast<PngReader*>(png_get_io_ptr(png))->rest_;
    if (count > rest.size()) png_error(png, "it is truncated");
    rest.remove_prefix(rest.copy(reinterpret_cast<char*>(target), count));
  }

  std::string_view rest_;
  const std::string& name_;
  std::string failure_;
  // Its warnings are about parts that are not pixels.
  png_structp png_ = png_create_read_struct(PNG_LIBPNG_VER_STRING, this, fail,
                                            [](png_structp, png_const_charp) {});
  png_infop info_ = png_create_info_struct(png_);
};

Picture parse_jpeg(std::string_view bytes, const std::string& name) {
  const std::unique_ptr<void, int (*)(tjhandle)> decoder(tjInitDecompress(), tjDestroy);
  if (!decoder) throw std::bad_alloc();
  const auto check = [&](int status) {
    if (status == 0) return;
    throw Error("{}: is a damaged or unusual JPEG file: {}", name, tjGetErrorStr2(decoder.get()));
  };
  const auto* data = reinterpret_cast<const unsigned char*>(bytes.data());
  int width = 0;
  int height = 0;
  int unused = 0;
  check(tjDecompressHeader3(decoder.get(), data, bytes.size(), &width, &height, &unused, &unused));
  if (width <= 0 || height <= 0) throw Error("{}: is a JPEG file with no picture", name);
  check_pixels(width, height, bytes.size(), name);
  std::vector<unsigned char> levels(std::size_t{3} * width * height);
  check(tjDecompress2(decoder.get(), data, bytes.size(), levels.data(), width, 0, height, TJPF_RGB,
                      TJFLAG_STOPONWARNING | TJFLAG_LIMITSCANS));
  return picture_of(height, width, [&](std::size_t pixel, std::size_t channel) {
    return static_cast<float>(levels[(3 * pixel) + channel]);
  });
}

// Each new row is the mean of the old ones that it covers. The result is transposed.
Eigen::MatrixXf resampled(const Eigen::MatrixXf& old, Eigen::Index rows) {
  Eigen::MatrixXf result = Eigen::MatrixXf::Zero(old.cols(), rows);
  for (Eigen::Index row = 0; row < rows; ++row) {
    const Eigen::Index start = row * old.rows();  // In parts of 1 / rows of an old row.
    const Eigen::Index end = start + old.rows();
    for (Eigen::Index source = start / rows; source * rows < end; ++source) {
      const auto overlap =
          static_cast<float>(std::min(end, (source + 1) * rows) - std::max(start, source * rows));
      result.col(row) += overlap / static_cast<float>(old.rows()) * old.row(source).transpose();
    }
  }
  return result;
}

}  // namespace

Picture Picture::reshaped(PictureShape wanted) const {
  if (wanted == shape) return *this;
  const auto plane = [&](std::ptrdiff_t channel) -> Eigen::MatrixXf {
    return Eigen::MatrixXf::Map(&values[channel % shape.channels * shape.width * shape.height],
                                shape.width, shape.height);
  };
  Picture result{wanted, {}};
  for (int channel = 0; channel < wanted.channels; ++channel) {
    const Eigen::MatrixXf source =  // Grey is the luma of ITU-R BT.601.
        wanted.channels < shape.channels
            ? Eigen::MatrixXf(0.299F * plane(0) + 0.587F * plane(1) + 0.114F * plane(2))
            : plane(channel);
    const Eigen::MatrixXf sized = resampled(resampled(source, wanted.width), wanted.height);
    result.values.insert(result.values.end(), sized.data(), sized.data() + sized.size());
  }
  return result;
}

bool has_picture_name(const fs::path& path) {
  return is_one_of(lower_case(path.extension().string()), {".png", ".jpg", ".jpeg"}) &&
         !path.filename().string().starts_with('.');
}

Picture read_picture(const fs::path& path) {
  constexpr std::size_t kLimitBytes = std::size_t{1} << 28;
  const std::string bytes = read_file(path, kLimitBytes);
  const std::string name = path.string();
  if (bytes.starts_with("\x89PNG")) return PngReader(bytes, name).read();
  if (bytes.starts_with("\xFF\xD8")) return parse_jpeg(bytes, name);
  throw Error("{}: is neither a PNG nor a JPEG file", name);
}

}  // namespace neuristor
