// SPDX-License-Identifier: MIT
#include "bus/spidev.hpp"

#include <fcntl.h>
#include <linux/spi/spidev.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include <algorithm>
#include <fstream>
#include <sstream>
#include <thread>

#include "base/error.hpp"
#include "base/file.hpp"
#include "base/text.hpp"
#include "bus/device_tree.hpp"

namespace epd {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t default_bufsiz = 4096;
constexpr Duration lock_period = 20ms;

std::size_t read_bufsiz(const Roots& roots) {
    std::size_t size = 0;
    std::ifstream(roots.sys / "module/spidev/parameters/bufsiz") >> size;
    return size > 0 ? size : default_bufsiz;
}

/// "epdd (process 412)". Lines of /proc/locks read "1: FLOCK ADVISORY WRITE 412 00:05:93 0 EOF".
std::string lock_holder(const Fd& fd) {
    struct stat status{};
    ::fstat(fd.get(), &status);
    const std::string wanted =
        formatted("{:02x}:{:02x}:{}", major(status.st_dev), minor(status.st_dev), status.st_ino);
    std::ifstream locks("/proc/locks");
    for (std::string line; std::getline(locks, line);) {
        std::string skipped, kind, process, file;
        std::istringstream(line) >> skipped >> kind >> skipped >> skipped >> process >> file;
        if (kind == "FLOCK" && file == wanted) {
            std::string name = "another program";
            std::getline(std::ifstream("/proc/" + process + "/comm"), name);
            return formatted("{} (process {})", printable(name), process);
        }
    }
    return "another program";
}

/// Says why a device that the kernel knows has no node. Returns if it knows none.
void explain_unbound(const fs::path& path, const Roots& roots) {
    constexpr std::string_view prefix = "spidev";
    const std::string node = path.filename();
    const std::string name = node.starts_with(prefix) ? "spi" + node.substr(prefix.size()) : "";
    const fs::path device = roots.sys / "bus/spi/devices" / name;
    if (name.empty() || !is_present(device)) {
        return;
    }
    std::error_code unbound;
    const std::string driver = fs::read_symlink(device / "driver", unbound).filename();
    if (unbound) {
        fail(
            "there is no SPI device {}: spidev is not bound to {}; install our udev rules, or run "
            "`modprobe spidev; cd {}; echo spidev >driver_override; echo {} "
            ">subsystem/drivers_probe` as root",
            path.string(), name, device.string(), name);
    }
    if (driver != "spidev") {
        fail(
            "there is no SPI device {}: {} belongs to the driver {}; remove that driver's overlay, "
            "or use another chip select",
            path.string(), name, driver);
    }
}

}  // namespace

void require_spi_device(const fs::path& path, const Roots& roots) {
    if (is_flash(path, roots)) {
        fail(
            "{} is a flash chip, which a panel's commands could erase; use the header's SPI bus, "
            "which on a Raspberry Pi is /dev/spidev0.0 once dtparam=spi=on is in "
            "/boot/firmware/config.txt",
            path.string());
    }
    if (is_present(path)) {
        return;
    }
    explain_unbound(path, roots);
    // No other node is offered: one that is there with SPI off may be the boot flash.
    fail(
        "there is no SPI device {}; enable SPI (on a Raspberry Pi, add dtparam=spi=on to "
        "/boot/firmware/config.txt and reboot)",
        path.string());
}

Spidev::Spidev(fs::path path, const Roots& roots)
    : path_(std::move(path)), limit_(read_bufsiz(roots)) {
    require_spi_device(path_, roots);
    fd_ = open_device(path_, O_RDWR | O_NOCTTY);
}

void Spidev::lock(Duration patience) {
    const auto deadline = std::chrono::steady_clock::now() + patience;
    while (::flock(fd_.get(), LOCK_EX | LOCK_NB) != 0) {
        if (errno != EWOULDBLOCK) {
            fail_errno("cannot lock {}", path_.string());
        }
        if (std::chrono::steady_clock::now() >= deadline) {
            const std::string holder = lock_holder(fd_);
            fail("the panel on {} is in use by {}; {}", path_.string(), holder,
                 holder.starts_with("epdd ")
                     ? "go through the daemon by leaving out --panel and --board, or stop it"
                     : "wait for it to finish, or stop it");
        }
        std::this_thread::sleep_for(lock_period);
    }
}

void Spidev::configure(bool three_wire, bool own_chip_select) {
    std::uint32_t mode = 0;
    if (::ioctl(fd_.get(), SPI_IOC_RD_MODE32, &mode) != 0) {
        fail_errno("{} is not an SPI device", path_.string());
    }
    const auto set_mode = [this](std::uint32_t bits) {
        return ::ioctl(fd_.get(), SPI_IOC_WR_MODE32, &bits) == 0;
    };
    // The polarity of chip select describes the board, so it stays.
    mode = (mode & SPI_CS_HIGH) | SPI_MODE_0;
    if (!set_mode(mode)) {
        fail_errno("cannot put {} in SPI mode 0", path_.string());
    }
    mode |= three_wire ? SPI_3WIRE : 0;
    if (three_wire && !set_mode(mode)) {
        fail("{} cannot do 3-wire SPI, so the panel cannot be read; take that out of the wiring",
             path_.string());
    }
    if (own_chip_select) {
        // Spares whatever is on the bus's own chip select. A Raspberry Pi 5 refuses, harmlessly.
        set_mode(mode | SPI_NO_CS);
    }
}

void Spidev::write(ByteSpan bytes, std::uint32_t hz, Release release) {
    transfer(bytes.data(), nullptr, bytes.size(), hz, release);
}

void Spidev::read(std::span<std::uint8_t> bytes, std::uint32_t hz, Release release) {
    transfer(nullptr, bytes.data(), bytes.size(), hz, release);
}

void Spidev::transfer(const std::uint8_t* out, std::uint8_t* in, std::size_t size, std::uint32_t hz,
                      Release release) {
    // A piece of no bytes still lets the chip select rise.
    bool owes_piece = release == Release::AtTheEnd;
    // bufsiz bounds the sum of a message's transfers, so each piece is a message.
    for (std::size_t done = 0; done < size || owes_piece;) {
        spi_ioc_transfer piece{};
        piece.tx_buf = out != nullptr ? reinterpret_cast<std::uintptr_t>(out + done) : 0;
        piece.rx_buf = in != nullptr ? reinterpret_cast<std::uintptr_t>(in + done) : 0;
        piece.len = std::min(size - done, limit_);
        piece.speed_hz = hz;
        piece.bits_per_word = 8;
        // On a message's last transfer this flag keeps the chip select low.
        piece.cs_change = static_cast<std::uint8_t>(
            release == Release::Later || (release == Release::AtTheEnd && done + piece.len < size));
        if (::ioctl(fd_.get(), SPI_IOC_MESSAGE(1), &piece) >= 0) {
            owes_piece = false;
            done += piece.len;
        } else if (errno == EMSGSIZE && piece.len > 1) {
            // Nothing was sent. spidev counts DMA padding too, and some controllers take less.
            limit_ = piece.len / 2;
        } else {
            fail_errno("the SPI transfer on {} failed", path_.string());
        }
    }
}

}  // namespace epd
