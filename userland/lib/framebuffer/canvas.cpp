// SPDX-License-Identifier: MIT
#include "epd/canvas.hpp"

#include <drm_fourcc.h>
#include <fcntl.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#include <array>
#include <vector>

#include "base/error.hpp"
#include "base/file.hpp"
#include "base/ranges.hpp"
#include "framebuffer/displays.hpp"
#include "framebuffer/mapping.hpp"

namespace epd {
namespace {

constexpr std::uint32_t white = 0xFFFFFFFF;

template <typename Object>
auto own(Object* object, void (*release)(Object*)) {
    if (object == nullptr) {
        fail_errno("cannot query the DRM device");
    }
    return std::unique_ptr<Object, void (*)(Object*)>(object, release);
}

Fd open_as_master(const DisplayInfo& display) {
    Fd card = open_device(display.card, O_RDWR);
    if (drmIsMaster(card.get()) == 0) {
        fail("another DRM client has {}; close it first", display.card.string());
    }
    if (drmSetClientCap(card.get(), DRM_CLIENT_CAP_ATOMIC, 1) != 0) {
        fail_errno("{} refuses atomic commits", display.card.string());
    }
    return card;
}

/// The module has one of each.
struct Pipeline {
    std::uint32_t connector = 0;
    std::uint32_t crtc = 0;
    std::uint32_t plane = 0;
    drmModeModeInfo mode{};
};

Pipeline find_pipeline(const Fd& card) {
    const auto resources = own(drmModeGetResources(card.get()), drmModeFreeResources);
    const auto planes = own(drmModeGetPlaneResources(card.get()), drmModeFreePlaneResources);
    const auto connector =
        own(drmModeGetConnector(card.get(), resources->connectors[0]), drmModeFreeConnector);
    if (connector->count_modes == 0) {
        fail("the display's connector has been turned off; look for video= in /proc/cmdline");
    }
    return {connector->connector_id, resources->crtcs[0], planes->planes[0], connector->modes[0]};
}

/// The kernel frees it when the card is closed.
struct DumbBuffer {
    std::uint32_t id = 0;
    std::uint32_t pitch = 0;
    std::uint64_t bytes = 0;
    std::uint64_t offset = 0;
};

DumbBuffer create_buffer(const Fd& card, Size size) {
    DumbBuffer buffer;
    std::array<std::uint32_t, 4> handles{};
    std::array<std::uint32_t, 4> pitches{};
    const std::array<std::uint32_t, 4> offsets{};
    if (drmModeCreateDumbBuffer(card.get(), size.width, size.height, 32, 0, handles.data(),
                                pitches.data(), &buffer.bytes) != 0 ||
        drmModeMapDumbBuffer(card.get(), handles[0], &buffer.offset) != 0 ||
        drmModeAddFB2(card.get(), size.width, size.height, DRM_FORMAT_XRGB8888, handles.data(),
                      pitches.data(), offsets.data(), &buffer.id, 0) != 0) {
        fail_errno("cannot create a DRM buffer of {}x{}", size.width, size.height);
    }
    buffer.pitch = pitches[0];
    return buffer;
}

/// One atomic commit, with properties by name.
class AtomicRequest {
public:
    explicit AtomicRequest(const Fd& card) : card_(card.get()) {}
    AtomicRequest(const AtomicRequest&) = delete;
    AtomicRequest& operator=(const AtomicRequest&) = delete;
    ~AtomicRequest() {
        for (const std::uint32_t blob : blobs_) {
            drmModeDestroyPropertyBlob(card_, blob);
        }
    }

    void set(std::uint32_t object, std::string_view name, std::uint64_t value) {
        const auto list = own(drmModeObjectGetProperties(card_, object, DRM_MODE_OBJECT_ANY),
                              drmModeFreeObjectProperties);
        for (const std::uint32_t id : std::span(list->props, list->count_props)) {
            if (own(drmModeGetProperty(card_, id), drmModeFreeProperty)->name == name &&
                drmModeAtomicAddProperty(request_.get(), object, id, value) >= 0) {
                return;
            }
        }
        fail("cannot set the DRM property {}", name);
    }

    void set_blob(std::uint32_t object, std::string_view name, std::span<const std::byte> bytes) {
        std::uint32_t blob = 0;
        if (drmModeCreatePropertyBlob(card_, bytes.data(), bytes.size(), &blob) != 0) {
            fail_errno("cannot set the DRM property {}", name);
        }
        blobs_.push_back(blob);
        set(object, name, blob);
    }

    void commit() {
        if (drmModeAtomicCommit(card_, request_.get(), DRM_MODE_ATOMIC_ALLOW_MODESET, nullptr) !=
            0) {
            fail_errno("the atomic commit failed");
        }
    }

private:
    int card_;
    std::unique_ptr<drmModeAtomicReq, void (*)(drmModeAtomicReq*)> request_ =
        own(drmModeAtomicAlloc(), drmModeAtomicFree);
    std::vector<std::uint32_t> blobs_;
};

void add_modeset(AtomicRequest& request, const Pipeline& pipeline) {
    constexpr int fraction_bits = 16;
    const std::uint64_t width = pipeline.mode.hdisplay;
    const std::uint64_t height = pipeline.mode.vdisplay;
    request.set(pipeline.connector, "CRTC_ID", pipeline.crtc);
    request.set_blob(pipeline.crtc, "MODE_ID", std::as_bytes(std::span(&pipeline.mode, 1)));
    request.set(pipeline.crtc, "ACTIVE", 1);
    request.set(pipeline.plane, "CRTC_ID", pipeline.crtc);
    for (const char* origin : {"SRC_X", "SRC_Y", "CRTC_X", "CRTC_Y"}) {
        request.set(pipeline.plane, origin, 0);
    }
    request.set(pipeline.plane, "SRC_W", width << fraction_bits);
    request.set(pipeline.plane, "SRC_H", height << fraction_bits);
    request.set(pipeline.plane, "CRTC_W", width);
    request.set(pipeline.plane, "CRTC_H", height);
}

}  // namespace

struct Canvas::Impl {
    DisplayInfo display;
    Fd card = open_as_master(display);
    Pipeline pipeline = find_pipeline(card);
    DumbBuffer buffer = create_buffer(card, display.size);
    Mapping mapping{card, static_cast<std::size_t>(buffer.bytes), PROT_READ | PROT_WRITE,
                    static_cast<off_t>(buffer.offset)};
    bool shown = false;
};

Canvas::Canvas(const std::string& name) : impl_(new Impl{find_display(name)}) {
    ranges::fill(impl_->mapping.pixels(), white);
}

Canvas::Canvas(Canvas&&) noexcept = default;
Canvas& Canvas::operator=(Canvas&&) noexcept = default;
Canvas::~Canvas() = default;

Size Canvas::size() const {
    return impl_->display.size;
}

std::span<std::uint32_t> Canvas::row(int y) {
    check_area(impl_->display, {0, y, size().width, 1});
    return impl_->mapping.pixels().subspan(y * (impl_->buffer.pitch / sizeof(white)), size().width);
}

void Canvas::commit(std::span<const Rect> damage) {
    std::vector<drm_mode_rect> clips;
    for (const Rect area : damage) {
        check_area(impl_->display, area);
        clips.push_back({area.x, area.y, right(area), bottom(area)});
    }
    AtomicRequest request(impl_->card);
    request.set(impl_->pipeline.plane, "FB_ID", impl_->buffer.id);
    if (!impl_->shown) {
        add_modeset(request, impl_->pipeline);
    } else if (!clips.empty()) {
        request.set_blob(impl_->pipeline.plane, "FB_DAMAGE_CLIPS", std::as_bytes(std::span(clips)));
    }
    request.commit();
    impl_->shown = true;
}

}  // namespace epd
