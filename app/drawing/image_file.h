// A picture as the bytes of an SVG, PNG or PDF file. Files always use the light theme, on white.
#pragma once

#include <QImage>
#include <optional>
#include <string>

#include "app/drawing/picture.h"

namespace pedigree::gui {

// `format` is "svg", "png" or "pdf"; there is nothing for any other.
std::optional<std::string> encodePicture(const Picture& picture, const std::string& format);

// One <svg> element, which is a whole file and can also stand inside HTML. Its text is text, not outlines.
std::string toSvg(const Picture& picture);

// At print resolution, or less where that would make the image enormous.
QImage toImage(const Picture& picture);

}  // namespace pedigree::gui
