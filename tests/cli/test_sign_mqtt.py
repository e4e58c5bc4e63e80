# SPDX-License-Identifier: MIT
"""epd-sign --mqtt, against Debian's mosquitto."""
import json
import subprocess
import zlib

import pytest

from sign_rig import PANEL, Broker, Server, Sign, certificate, picture, png

OWN, GROUP = "epd/sign/door/", "epd/group/hall/"


@pytest.fixture
def broker(tmp_path):
    with Broker(tmp_path) as running:
        yield running


@pytest.fixture
def start(broker, tmp_path):
    def started(*options, **more):
        sign = Sign(tmp_path / "panel", "--mqtt", broker.url, "--id", "door", "--group", "hall",
                    *options, **more)
        signs.append(sign)
        broker.hear("availability", "online")
        return sign
    signs = []
    yield started
    for sign in signs:
        sign.__exit__()


def send(broker, topic, payload, **options):
    """Returns the state that answers it."""
    broker.publish(topic, payload, **options)
    crc = zlib.crc32(payload if isinstance(payload, bytes) else payload.encode())
    return json.loads(broker.hear("door/state", f"{crc:08x}"))


def test_it_takes_a_picture_a_url_or_text_and_reports_once_the_glass_has_it(broker, start,
                                                                            emulated):
    with Server() as server:
        server.routes["/"] = png(2)
        sign = start("--allow-host", "127.0.0.1")
        theirs = emulated(PANEL, "theirs")
        theirs("text", "/etc/passwd")
        for topic, payload, glass in [(GROUP + "picture", png(1), picture(1)),
                                      (OWN + "text", "/etc/passwd", theirs.glass),
                                      (OWN + "url", server.url + "\n", picture(2))]:
            state = send(broker, topic, payload)
            assert sign.glass == glass
            assert (state["state"], state["kind"]) == ("shown", topic.rpartition("/")[2])
    sign.stop()
    assert broker.hear("availability") == "offline" and sign.log == ""


def test_a_bad_message_is_refused_and_the_old_picture_stays(broker, start, tmp_path):
    (tmp_path / "local.png").write_bytes(png(2))
    with Server() as allowed, Server() as other:
        other.routes["/"] = png(2)
        allowed.routes["/"] = lambda request: request.answer(302, Location=other.url)
        sign = start("--allow-host", allowed.host)
        send(broker, OWN + "picture", png(1))
        for kind, payload, cause in [
                ("picture", "<html>Sign in</html>", "HTML page"),
                ("picture", png(2)[:99], "truncated"), ("picture", bytes(17 << 20), "larger than"),
                ("picture", str(tmp_path / "local.png"), "is not a PNG"),
                ("text", b"\xff", "UTF-8"), ("text", b"a\0b", "null"), ("text", "a " * 8000, "fit"),
                ("url", f"file://{tmp_path}/local.png", "only http and https"),
                ("url", str(tmp_path / "local.png"), "no URL"),
                ("url", f"http://{allowed.host}@{other.host}/", "a user or a password"),
                ("url", other.url, "--allow-host"), ("url", allowed.url, "--allow-host")]:
            state = send(broker, OWN + kind, payload)
            assert state["state"] == "failed" and cause in state["error"]
            assert sign.glass == picture(1)
        assert other.requests == []
        assert send(broker, OWN + "picture", png(3))["state"] == "shown"


def test_a_url_that_fails_is_tried_again(broker, start):
    with Server() as server:
        sign = start("--allow-host", server.host)
        assert "404" in send(broker, OWN + "url", server.url)["error"]
        server.routes["/"] = png(1)
        broker.hear("state", "shown")
        assert sign.glass == picture(1)


def test_a_flood_ends_with_the_newest_within_the_panels_care(broker, start, config):
    (config / "epd.toml").write_text('[care]\nfull_interval = "2 s"\n')
    size = (122, 250)
    sign = start(panel="waveshare-2in13b-v4")
    for number in range(300):
        broker.publish(GROUP + "picture", png(number, size))
    send(broker, GROUP + "picture", png(300, size))
    assert sign.glass == picture(300, size)
    sign.stop()


def test_glass_that_flashes_is_not_refreshed_before_its_interval(broker, start, config):
    (config / "epd.toml").write_text('[care]\nfull_interval = "1 h"\n')
    size = (122, 250)
    sign = start(panel="waveshare-2in13b-v4")
    send(broker, OWN + "picture", png(1, size))
    broker.publish(OWN + "picture", png(2, size))
    # This answer shows that the sign has had both.
    assert send(broker, OWN + "picture", "bad")["state"] == "failed"
    broker.publish("homeassistant/status", "online")
    broker.hear("config")
    sign.stop()
    assert sign.glass == picture(1, size) and sign.report["refreshes"] == 1


def test_it_outlasts_a_broker_restart_and_says_so_once(broker, start):
    sign = start()
    send(broker, GROUP + "picture", png(1), retain=True)
    broker.stop()
    sign.await_log("Connection refused")
    assert sign.glass == picture(1)
    broker.start()
    assert send(broker, GROUP + "picture", png(2), retain=True)["state"] == "shown"
    assert sign.glass == picture(2) and sign.log.count("refused") == 1 and "is back" in sign.log


def test_old_retained_messages_do_not_come_back(broker, start):
    broker.publish(OWN + "picture", png(1), retain=True)
    broker.publish(GROUP + "picture", png(2), retain=True)
    sign = start("--once").ends()
    assert sign.glass == picture(1) and sign.report["refreshes"] == 1
    broker.publish(GROUP + "picture", png(3), retain=True)
    assert start("--once").ends().glass == picture(3)
    sign = start("--once").ends()
    assert sign.glass == picture(3) and sign.report["refreshes"] == 0


def test_home_assistant_is_told_again_when_it_starts_and_a_death_leaves_a_will(broker, start):
    sign = start()
    config = json.loads(broker.hear("homeassistant/device/epd_door/config"))
    assert config["device"]["identifiers"] and config["device"]["name"] and config["origin"]["name"]
    assert config["availability_topic"] == OWN + "availability"
    parts = {part["platform"]: part for part in config["components"].values()}
    assert len({part["unique_id"] for part in parts.values()}) == 3
    assert send(broker, parts["notify"]["command_topic"], "Hello")["state"] == "shown"
    assert parts["sensor"]["state_topic"] == OWN + "state"
    broker.publish("homeassistant/status", "online")
    assert json.loads(broker.hear("config")) == config and "shown" in broker.hear("state")
    sign.process.kill()
    assert broker.hear("availability") == "offline"


def test_tls_and_passwords(tmp_path):
    file, passwords = certificate(tmp_path), tmp_path / "passwords"
    subprocess.run(["mosquitto_passwd", "-c", "-b", passwords, "me", "hunter2"], check=True)
    with Broker(tmp_path, f"certfile {file}\nkeyfile {file}\npassword_file {passwords}") as broker:
        broker.publish(OWN + "picture", png(1), retain=True)

        def once(password, *options, host="127.0.0.1"):
            (tmp_path / "secrets").write_text(f'user = "me"\npassword = "{password}"')
            return Sign(tmp_path / "panel", "--mqtt", f"mqtts://{host}:{broker.guarded_port}",
                        "--id", "door", "--once", "--secrets", tmp_path / "secrets", *options)
        assert "certificate" in once("hunter2").ends(1).log
        assert "host name" in once("hunter2", "--ca", file, host="localhost").ends(1).log
        log = once("hunter3", "--ca", file).ends(1).log
        assert "not authorised" in log and "hunter" not in log and "everyone can read" in log
        assert once("hunter2", "--ca", file).ends().glass == picture(1)
