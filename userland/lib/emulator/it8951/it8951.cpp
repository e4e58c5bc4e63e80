// SPDX-License-Identifier: MIT
// The IT8951 with its firmware, as far as its field drivers show it. We have no datasheet.
#include <map>

#include "base/ranges.hpp"
#include "emulator/it8951/engines.hpp"
#include "emulator/it8951/frames.hpp"
#include "emulator/it8951/memory.hpp"

namespace epd::emulator {
namespace {

enum class Op : std::uint16_t {
    None = 0x0000,
    Run = 0x0001,
    Standby = 0x0002,
    Sleep = 0x0003,
    ReadRegister = 0x0010,
    WriteRegister = 0x0011,
    LoadAll = 0x0020,
    LoadArea = 0x0021,
    EndLoad = 0x0022,
    Show = 0x0034,
    ShowBuffer = 0x0037,
    Vcom = 0x0039,
    Temperature = 0x0040,
    DeviceInfo = 0x0302,
};

constexpr std::uint16_t packing_register = 0x0004;
constexpr std::uint16_t target_low_register = 0x0208;
constexpr std::uint16_t target_high_register = 0x020a;
constexpr std::uint16_t update_register = 0x113a;
constexpr std::uint16_t engines_register = 0x1224;
constexpr std::uint16_t two_grays_register = 0x1250;
constexpr std::uint16_t one_bit_a_pixel = 0x0004;

/// Owners have read this after a reset.
constexpr std::uint16_t starting_vcom = 2600;

/// The longest that GxEPD2 measures for each.
constexpr Duration start_time = 1700ms;
constexpr Duration wake_up_time = 3ms;
constexpr Duration show_time = 6ms;
constexpr Duration argument_time = 2ms;
constexpr Duration vcom_time = 455ms;
constexpr Duration standby_time = 214ms;

/// How many arguments a command takes, given those so far. Unset for one that is not modelled.
std::optional<std::size_t> arguments_of(Op op, const std::vector<int>& given) {
    switch (op) {
    case Op::Run:
    case Op::Standby:
    case Op::Sleep:
    case Op::EndLoad:
    case Op::DeviceInfo:
        return 0;
    case Op::ReadRegister:
    case Op::LoadAll:
        return 1;
    case Op::WriteRegister:
        return 2;
    case Op::Vcom:
    case Op::Temperature:
        return !given.empty() && given.front() == 0 ? 1 : 2;
    case Op::LoadArea:
    case Op::Show:
        return 5;
    case Op::ShowBuffer:
        return 7;
    default:
        return std::nullopt;
    }
}

class It8951 final : public FramedDevice {
public:
    explicit It8951(Bench& bench) : FramedDevice(bench.around.log), bench_(bench), engines_(bench) {
        // The address is that of an owner's 10.3" board.
        const Size size = bench.model.size;
        for (const int word : {size.width, size.height, 0x9f00, 0x0011}) {
            add_word(info_, word);
        }
        for (std::string text : {std::string("SWv_0.1."), bench.model.waveform_set}) {
            text.resize(16);
            for (std::size_t i = 0; i < text.size(); ++i) {
                info_.push_back(text[i ^ 1]);
            }
        }
    }

    bool foresee(ByteSpan reply) override {
        if (op_ == Op::DeviceInfo && reply.size() == info_.size()) {
            // The size is the glass's. The rest belongs to whichever board was recorded.
            ranges::copy(reply.subspan(4), info_.begin() + 4);
            reply_ = info_;
        }
        if (op_ != Op::ReadRegister || arguments_ != std::vector<int>{engines_register} ||
            reply.size() != 2) {
            return false;
        }
        // That depends on how long the recorded board took.
        reply_.assign(reply.begin(), reply.end());
        return reply_ == Bytes{0, 0};
    }

    void end_command() override {
        if (op_ != Op::None && !complete_ && !pardoned_) {
            log().violation("command {:04X} has only {} of its arguments", static_cast<int>(op_),
                            arguments_.size());
        }
        if (loading_ && !pardoned_) {
            log().violation("a load is not ended by command 0022");
        }
        op_ = Op::None;
        loading_ = pardoned_ = false;
        reply_.clear();
    }

    void pardon_command() override { pardoned_ = true; }

    void enter_reset() override {
        if (engines_.running()) {
            log().warning("a reset cut a refresh short, which leaves the glass undefined");
        }
        lose_power();
    }

    void leave_reset() override { be_busy(start_time); }

    void lose_power() override {
        pardon_command();
        end_command();
        ignore_open_frame();
        engines_.stop();
        memory_.lose();
        registers_.clear();
        vcom_.reset();
        ready_at_.reset();
        resting_ = false;
    }

    void catch_up() override {
        engines_.catch_up();
        if (ready_at_ && *ready_at_ <= bench_.around.now) {
            ready_at_.reset();
        }
    }

    std::optional<Time> next_change() const override {
        const std::optional<Time> end = engines_.next_end();
        return ready_at_ && end ? std::min(ready_at_, end) : (end ? end : ready_at_);
    }

    Level busy_level() const override { return Level::Low; }
    bool busy_asserted() const override {
        return ready_at_ || (engines_.running() && !quirks().ready_during_refresh);
    }
    bool working() const override { return ready_at_ || engines_.running(); }
    bool asleep() const override { return resting_; }
    bool drive_voltage_on() const override { return engines_.running(); }

    void keep(Archive& archive) override {
        archive.block(info_);
        for (const std::uint16_t address :
             {packing_register, target_low_register, target_high_register, update_register,
              two_grays_register}) {
            keep_optional(archive, registers_[address]);
        }
        keep_optional(archive, vcom_);
        archive.flag(resting_);
        memory_.keep(archive);
        engines_.keep(archive);
    }

private:
    static void add_word(Bytes& bytes, int word) {
        bytes.push_back(static_cast<std::uint8_t>(word >> 8));
        bytes.push_back(static_cast<std::uint8_t>(word));
    }

    static void keep_optional(Archive& archive, std::optional<int>& value) {
        int kept = value.value_or(-1);
        archive.number(kept, -1, 0xffff);
        value = kept < 0 ? std::nullopt : std::optional(kept);
    }

    const Quirks& quirks() const { return bench_.around.quirks; }
    Size size() const { return bench_.model.size; }

    int info_word(std::size_t index) const { return info_[2 * index] << 8 | info_[2 * index + 1]; }

    std::string waveform_set() const {
        std::string text;
        for (std::size_t i = info_.size() - 16; i < info_.size() && info_[i ^ 1] != 0; ++i) {
            text += static_cast<char>(info_[i ^ 1]);
        }
        return text;
    }

    void be_busy(Duration length) {
        length = std::min(length, quirks().busy_cap.value_or(length));
        ready_at_ = bench_.around.now + length;
        log().counters().busy += length;
    }

    std::uint8_t next_reply_byte() override {
        if (op_ == Op::ReadRegister && reply_.empty() && complete_) {
            const int address = arguments_.front();
            add_word(reply_, address == engines_register ? int{engines_.running()}
                                                         : registers_[address].value_or(0));
        }
        if (replied_ >= reply_.size()) {
            log().violation("a read for which the chip has nothing to give");
            return 0;
        }
        return reply_[replied_++];
    }

    bool take_pixels(std::uint16_t word) override {
        const bool taken = loading_ && !ready_at_;
        if (taken) {
            memory_.load(word);
        }
        return taken;
    }

    void take_command(std::uint16_t word) override {
        const auto op = static_cast<Op>(word);
        if (op == Op::EndLoad && std::exchange(loading_, false) && memory_.lacking() != 0) {
            log().violation("wrong data length: a load has {} words too {}",
                            std::abs(memory_.lacking()), memory_.lacking() > 0 ? "few" : "many");
        }
        end_command();
        op_ = op;
        arguments_.clear();
        replied_ = 0;
        complete_ = false;
        skipping_ = !arguments_of(op, arguments_);
        if (skipping_) {
            log().warning("command {:04X} is unknown to the IT8951", static_cast<int>(op));
        } else if (resting_ && op != Op::Run && op != Op::Standby && op != Op::Sleep) {
            log().violation("command {:04X} while the chip rests, which command 0001 ends",
                            static_cast<int>(op));
            skipping_ = true;
        }
        if (skipping_) {
            op_ = Op::None;
        } else if (arguments_of(op, arguments_) == 0U) {
            execute();
        } else if (op == Op::Show || op == Op::ShowBuffer) {
            be_busy(show_time);
        }
    }

    void take_argument(std::uint16_t word) override {
        if (op_ == Op::None || complete_) {
            if (!skipping_) {
                log().violation("data that no command takes");
            }
            return;
        }
        arguments_.push_back(word);
        if (op_ == Op::Show || op_ == Op::ShowBuffer) {
            be_busy(argument_time);
        }
        if (arguments_of(op_, arguments_) == arguments_.size()) {
            execute();
        }
    }

    void execute() {
        const std::vector<int>& given = arguments_;
        const auto area_from = [&](std::size_t i) {
            return Rect{given[i], given[i + 1], given[i + 2], given[i + 3]};
        };
        complete_ = true;
        switch (op_) {
        case Op::Run:
            resting_ = false;
            be_busy(wake_up_time);
            break;
        case Op::Standby:
        case Op::Sleep:
            if (engines_.running()) {
                log().warning("the chip is put to rest while the glass still moves");
            }
            resting_ = true;
            be_busy(standby_time);
            break;
        case Op::DeviceInfo:
            reply_ = info_;
            break;
        case Op::WriteRegister:
            registers_[given[0]] = given[1];
            break;
        case Op::Vcom:
            if (given[0] == 0) {
                add_word(reply_, vcom_.value_or(starting_vcom));
            } else {
                vcom_ = given[1];
                be_busy(vcom_time);
            }
            break;
        case Op::LoadAll:
            begin_load(given[0], whole(rotate(size(), rotation_in_format(given[0]))));
            break;
        case Op::LoadArea:
            begin_load(given[0], area_from(1));
            break;
        case Op::Show:
            show(area_from(0), given[4], 0);
            break;
        case Op::ShowBuffer:
            show(area_from(0), given[4], offset_of(given[5], given[6]));
            break;
        default:
            break;
        }
    }

    /// Of a frame from the image buffer. Unset, with a complaint, if it does not lie in memory.
    std::optional<std::size_t> offset_of(int low, int high) const {
        const std::int64_t offset =
            (std::int64_t{high} - info_word(3)) * 0x10000 + low - info_word(2);
        if (offset < 0 ||
            offset + size().width * size().height > std::int64_t{FrameMemory::capacity}) {
            log().violation("the address {:04X}{:04X} is not that of a frame in memory", high, low);
            return std::nullopt;
        }
        return offset;
    }

    bool is_on_glass(Rect area, Size glass) const {
        if (!lies_inside(area, glass)) {
            log().violation("the area {},{} {}x{} is empty or outside the glass", area.x, area.y,
                            area.width, area.height);
        }
        return lies_inside(area, glass);
    }

    void begin_load(int format, Rect area) {
        const Rotation turn = rotation_in_format(format);
        const auto offset = offset_of(registers_[target_low_register].value_or(info_word(2)),
                                      registers_[target_high_register].value_or(info_word(3)));
        skipping_ = !offset || !is_on_glass(area, rotate(size(), turn));
        if (skipping_) {
            return;
        }
        if (registers_[packing_register] != 1) {
            log().warning("a load without packed writes, which register 0004 turns on");
        }
        if (offset == shown_offset_ && engines_.moves(rotate(area, rotate(size(), turn), turn))) {
            log().violation("a load into an area that is being refreshed");
        }
        memory_.begin_load(offset.value(), size(), format, area);
        loading_ = true;
    }

    /// Unset where memory was never loaded.
    std::optional<Raster<std::uint8_t>> levels_in(Rect area, std::size_t offset) {
        const bool packed = (registers_[update_register].value_or(0) & one_bit_a_pixel) != 0;
        const int grays = registers_[two_grays_register].value_or(0);
        const int first = packed ? area.x / 8 : area.x;
        const int count = packed ? (right(area) + 7) / 8 - first : area.width;
        const std::string set = waveform_set();
        if (packed && (area.x | area.width) % 32 != 0 && (set == "M641" || set == "M841_TFAB512")) {
            log().warning("at one bit a pixel this board needs areas in steps of 32 columns");
        }
        Raster<std::uint8_t> levels({area.width, area.height});
        for (int y = 0; y < area.height; ++y) {
            const std::uint8_t* row =
                memory_.find(offset + (area.y + y) * size().width + first, count);
            if (row == nullptr) {
                return std::nullopt;
            }
            std::uint8_t* out = levels.row(y).data();
            for (int x = 0; x < area.width; ++x) {
                const int bit = area.x % 8 + x;
                out[x] = packed ? grays >> ((row[bit / 8] >> bit % 8 & 1) != 0 ? 4 : 12) & 15
                                : row[x] >> 4;
            }
        }
        return levels;
    }

    void show(Rect area, int waveform, std::optional<std::size_t> offset) {
        if (!offset || !is_on_glass(area, size())) {
            return;
        }
        const int vcom = vcom_.value_or(starting_vcom);
        if (quirks().vcom.value_or(vcom) != vcom) {
            log().violation("a refresh with a VCOM of {} mV, which is not the glass's", vcom);
        } else if (!vcom_) {
            log().warning("a refresh with the VCOM that the board starts with");
        }
        const auto levels = Engines::clears(waveform)
                                ? Raster<std::uint8_t>({area.width, area.height}, shade_count - 1)
                                : levels_in(area, *offset);
        if (!levels) {
            log().violation("the refresh shows memory that was never loaded; check the areas");
            return;
        }
        Registers told = {{0x34, {static_cast<std::uint8_t>(waveform)}}};
        add_word(told[0x39], vcom);
        shown_offset_ = *offset;
        engines_.start(area, *levels, waveform, waveform_set(), std::move(told));
    }

    Bench& bench_;
    Engines engines_;
    FrameMemory memory_;
    /// What command 0302 gives.
    Bytes info_;
    std::map<int, std::optional<int>> registers_;
    std::optional<int> vcom_;
    bool resting_ = false;
    /// Set while HRDY is low for a reason other than a refresh.
    std::optional<Time> ready_at_;
    std::size_t shown_offset_ = 0;

    /// Of the command in progress. One that was refused is skipped, with its data.
    Op op_ = Op::None;
    std::vector<int> arguments_;
    bool complete_ = false;
    bool loading_ = false;
    bool skipping_ = false;
    bool pardoned_ = false;
    Bytes reply_;
    std::size_t replied_ = 0;
};

}  // namespace

std::unique_ptr<Device> make_it8951(Bench& bench) {
    return std::make_unique<It8951>(bench);
}

}  // namespace epd::emulator
