#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""Feed emulated signs through one mosquitto on loopback, and weigh one of them.

Exits with 1 if a sign ends with the wrong picture, or a target for memory is missed.
"""
import contextlib
import os
import re
import sys
import tempfile
import time
import zlib
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "cli"))
from sign_rig import PROGRAM, Broker, Server, Sign, picture, png  # noqa: E402


def deliver(broker, count, kind, payload):
    """The seconds from publishing it to the last sign's saying that it is shown."""
    start, crc, answered = time.monotonic(), b"%08x" % zlib.crc32(payload), set()
    broker.publish("epd/group/all/" + kind, payload, retain=True)
    while len(answered) < count:
        message = broker.heard.get(timeout=300)
        if crc in message.payload and b'"shown"' in message.payload:
            answered.add(message.topic)
    return time.monotonic() - start


def memory_mib(process, field="VmHWM"):
    status = Path(f"/proc/{process.pid}/status").read_text()
    return int(re.search(field + r":\s*(\d+)", status)[1]) / 1024


def fleet(folder, count):
    with contextlib.ExitStack() as running:
        broker = running.enter_context(Broker(folder))
        signs = [running.enter_context(Sign(folder / f"{count}-{number}", "--mqtt", broker.url,
                                            "--id", number, "--group", "all"))
                 for number in range(count)]
        deliver(broker, count, "picture", png(0))
        usual = sorted(deliver(broker, count, "picture", png(seed)) for seed in range(1, 6))[2]
        broker.publish("epd/group/all/picture", png(6))
        weight = memory_mib(broker.process)
        broker.stop()
        broker.start()
        after = deliver(broker, count, "picture", png(7))
        right = sum(sign.glass == picture(7) for sign in signs)
    print(f"| {count} | {usual:.2f} s | {after:.1f} s | {right} | {weight:.1f} MiB |")
    return right == count


def one_sign(folder, kinds, wired):
    size = (800, 480)
    with (Broker(folder) as broker, Server() as server,
          Sign(folder / "one", "--mqtt", broker.url, "--id", "one", "--group", "all",
               "--allow-host", server.host, panel="waveshare-7in5-v2", wired=wired) as sign):
        pictures = [png(seed, size) for seed in range(50)]
        server.routes["/"] = pictures[0]
        resident = {}
        for number in range(1, 10_001):
            kind = kinds[number % len(kinds)]
            payload = {"picture": pictures[number % 50], "text": b"Room %d" % number,
                       "url": f"{server.url}/?{number}".encode()}[kind]
            if number % 11 == 0:
                deliver(broker, 1, kind, payload)
            else:
                broker.publish("epd/group/all/" + kind, payload)
            resident[number] = memory_mib(sign.process, "VmRSS")
        peak = memory_mib(sign.process)
    early, late = (max(resident[n] for n in range(end - 999, end)) for end in (2000, 10_000))
    print(f"| {'On wires' if wired else 'Emulated'} | {', '.join(kinds)} | {peak:.1f} "
          f"| {early:.1f} | {late:.1f} |")
    return peak <= 25 and late <= early + 0.5


def main(folder):
    (folder / "epd.toml").write_text('[care]\nfull_interval = "0"\n')
    os.environ["EPD_CONFIG_DIR"] = str(folder)
    print("\n| Signs | To the last answer | With a broker restart | Right at the end | Broker |\n"
          "|---|---|---|---|---|")
    met = [fleet(folder, 20), fleet(folder, 200)]
    print("\n| One sign | Messages | Peak MiB | In the 2nd thousand | In the 10th |\n"
          "|---|---|---|---|---|")
    met.append(one_sign(folder, ["picture", "text"], wired=False))
    # The emulator is no part of a real sign, so here the wires lead nowhere.
    with open(folder / "epd.toml", "a") as settings:
        settings.write("[timing]\nuse_busy = false\n")
    (folder / "libepd.so.0").symlink_to(PROGRAM.parents[1] / "tests/bench/python/libbench_epd.so")
    os.environ.update(LD_LIBRARY_PATH=str(folder), EPD_STATE_DIR=str(folder))
    met.append(one_sign(folder, ["picture", "text", "url"], wired=True))
    return 0 if all(met) else 1


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(dir="/dev/shm") as name:
        sys.exit(main(Path(name)))
