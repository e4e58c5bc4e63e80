# SPDX-License-Identifier: MIT
"""epd-sign with --url and --trmnl, and its options."""
import json
import time
from pathlib import Path

import pytest

from sign_rig import Server, Sign, certificate, free_port, picture, png


@pytest.fixture
def server():
    with Server() as running:
        yield running


@pytest.fixture
def panel(tmp_path):
    return tmp_path / "panel"


def secrets(folder, text):
    (folder / "secrets").write_text(text)
    (folder / "secrets").chmod(0o600)
    return folder / "secrets"


def test_an_unchanged_picture_causes_no_refresh_in_any_mode(server, panel):
    server.routes["/"] = png(1)
    with Sign(panel, "--url", server.url, "--every", "0.1s", "--mode", "full") as sign:
        sign.await_glass(picture(1))
        server.await_requests(3)
        sign.stop()
    assert sign.report["refreshes"] == 1 and sign.report["asleep"] and sign.log == ""


@pytest.mark.parametrize("given, asked", [("ETag", "If-None-Match"),
                                          ("Last_Modified", "If-Modified-Since")])
def test_requests_are_conditional_while_the_glass_has_that_picture(server, panel, emulated, given,
                                                                   asked):
    version = "Tue, 01 Dec 2026 10:00:00 GMT"
    server.routes["/"] = lambda request: (
        request.answer(304) if request.headers[asked] == version
        else request.answer(200, png(1), **{given: version}))

    def once(*options):
        assert Sign(panel, "--url", server.url, "--once", *options).ends().glass.getcolors()[1]
        return server.requests[-1].headers[asked]
    assert [once(), once(), once("--mirror"), once("--mirror")] == [None, version] * 2
    emulated("waveshare-2in9-v2")("clear")
    assert once("--mirror") is None


def endless(request):
    request.answer(200, png(2), Content_Length=None)
    while True:
        request.wfile.write(bytes(1 << 16))


def dripping(request):
    request.answer(200, Content_Length=9999)
    while True:
        request.wfile.write(b"\x89")
        time.sleep(0.1)


FAULTS = {
    "the status 500": lambda request: request.answer(500, png(2)),
    "an HTML page": b"<!doctype html><html><body>Sign in<svg/></body></html>",
    "is cut short": lambda request: request.answer(200, png(2)[:200], Content_Length=len(png(2))),
    "is truncated": png(2)[:200],
    "larger than 16 MiB": endless,
    "too slow": dripping,
    "only http and https": lambda request: request.answer(302, Location="file:///etc/passwd"),
    "more than 5 times": lambda request: request.answer(302, Location="/"),
}


@pytest.mark.parametrize("cause", FAULTS)
def test_a_fault_is_logged_once_and_the_old_picture_stays_until_it_lifts(server, panel, cause):
    server.routes["/"] = png(1)
    Sign(panel, "--url", server.url, "--once").ends()
    answers = [FAULTS[cause]] * (12 if "times" in cause else 2)

    def mends(request):
        if not answers:
            seen.append(sign.glass)
        route = answers.pop() if answers else png(3)
        route(request) if callable(route) else request.answer(200, route)
    server.routes["/"], seen = mends, []
    limit = ["--timeout", "1s"] if "slow" in cause else []
    with Sign(panel, "--url", server.url, *limit) as sign:
        sign.await_glass(picture(3))
        sign.await_log("it works again")
        sign.stop()
    assert seen[0] == picture(1) and sign.log.count(cause) == 1, sign.log


def test_it_waits_for_the_network_and_once_does_not(panel):
    port = free_port()
    url = f"http://127.0.0.1:{port}/?key=hunter2"
    assert "Connection refused" in Sign(panel, "--url", url, "--once").ends(1).log
    with Sign(panel, "--url", url) as sign:
        sign.await_log("Connection refused")
        with Server(port) as server:
            server.routes["/"] = png(1)
            sign.await_glass(picture(1))
    assert "hunter2" not in sign.log


def test_a_stop_does_not_wait_for_a_slow_server(server, panel):
    server.routes["/"] = dripping
    with Sign(panel, "--url", server.url, "--timeout", "1h") as sign:
        server.await_requests(1 - len(server.requests))
        sign.stop()
    assert sign.log == ""


def test_tls_is_checked(server, panel, tmp_path):
    right, other = certificate(tmp_path), certificate(tmp_path, "DNS:other.invalid")
    for file, options in [(right, []), (other, ["--ca", other])]:
        with Server(tls=file) as secure:
            assert "certificate" in Sign(panel, "--url", secure.url, "--once", *options).ends(1).log
    with Server(tls=right) as secure:
        secure.routes = {"/": png(1), "/down": lambda it: it.answer(301, Location=server.url)}
        assert Sign(panel, "--url", secure.url, "--once", "--ca", right).ends().glass == picture(1)
        assert "without TLS" in Sign(panel, "--url", secure.url + "/down", "--once",
                                     "--ca", right).ends(1).log


def test_secrets_go_to_the_owners_server_alone(server, panel, tmp_path):
    file = secrets(tmp_path, 'user = "u"\npassword = "p"\nheaders = ["X-Key: hunter2"]')
    with Server() as other:
        other.routes["/"] = png(1)
        server.routes["/"] = lambda request: request.answer(302, Location=other.url)
        with Sign(panel, "--url", server.url, "--secrets", file, "--header", "X-Room: 4") as sign:
            sign.await_glass(picture(1))
            assert b"hunter2" not in Path(f"/proc/{sign.process.pid}/cmdline").read_bytes()
    names = ("X-Key", "X-Room", "Authorization")
    assert [server.requests[0].headers[name] for name in names] == ["hunter2", "4", "Basic dTpw"]
    assert not any(other.requests[0].headers[name] for name in names) and sign.log == ""


@pytest.mark.parametrize("text", ["password = hunter2", "hunter2 = 1", 'headers = ["hunter2"]',
                                  'token = "a\\hunter2"'])
def test_a_bad_secrets_file_is_named_and_not_quoted(panel, tmp_path, text):
    log = Sign(panel, "--folder", tmp_path, "--secrets", secrets(tmp_path, text)).ends(1).log
    assert "secrets:1: " in log and "hunter2" not in log


def test_settings_stand_in_for_flags_and_mean_what_epdctls_do(server, panel, tmp_path, emulated,
                                                              photos):
    server.routes["/"] = (photos / "coffee.png").read_bytes()
    file = tmp_path / "sign.toml"
    file.write_text(f'url = "{server.url}"\nonce = true\nrotate = 90\nmargin = [1, 2, 3, 4]\n'
                    'contrast = 1.5\nmirror = true\nfit = "stretch"\nheader = ["A: 1", "B: 2"]\n')
    theirs = emulated("waveshare-2in9-v2", "theirs")
    theirs("show", photos / "coffee.png",
           *"--rotate 90 --margin 1,2,3,4 --contrast 1.5 --mirror --fit cover".split())
    assert Sign(panel, "--settings", file, "--fit", "cover").ends().glass == theirs.glass
    assert server.requests[0].headers["B"] == "2"
    for text, cause in [('evry = "1h"', "did you mean"), ('\nevery = "soon"', "sign.toml:2: ")]:
        file.write_text(text)
        assert cause in Sign(panel, "--settings", file).ends(1).log


@pytest.mark.parametrize("arguments, cause", [
    ("", "give one of"), ("--folder . --url http://127.0.0.1", "give one of"),
    ("--url file:///etc/passwd", "must start with http://"),
    ("--url http://me:hunter2@127.0.0.1/", "--secrets"),
    ("--mqtt mqtt://me:hunter2@127.0.0.1", "--secrets"), ("--folder . --every 0", "no time"),
    ("--mqtt mqtt://127.0.0.1 --group a/#", "--group takes"), ("--folder . --header x", "VALUE")])
def test_wrong_usage_is_named(panel, arguments, cause):
    log = Sign(panel, *arguments.split()).ends(2).log
    assert cause in log and "hunter2" not in log


@pytest.fixture
def trmnl(server):
    server.screen = {"status": 0, "image_url": server.url + "/1.png", "refresh_rate": "1"}
    server.routes = {
        "/base/api/setup": b'{"status": 200, "api_key": "hunter2"}', "/1.png": png(1),
        "/2.png": png(2),
        "/base/api/display": lambda it: it.answer(200, json.dumps(server.screen).encode())}
    server.options = ["--trmnl", server.url + "/base", "--id", "02:00:00:00:00:01"]
    return server


def test_trmnl_sets_up_once_and_follows_the_servers_pace(trmnl, panel):
    with Sign(panel, *trmnl.options) as sign:
        sign.await_glass(picture(1))
        trmnl.screen = {"image_url": "/2.png", "refresh_rate": 900}
        sign.await_glass(picture(2))
        sign.stop()
    Sign(panel, *trmnl.options, "--once").ends()
    setup, display, image, *later = trmnl.requests
    assert setup.headers["ID"] == display.headers["ID"] == "02:00:00:00:00:01"
    assert [display.headers[name] for name in ("Access-Token", "Width")] == ["hunter2", "128"]
    assert image.path == "/1.png" and "hunter2" not in str(image.headers)
    assert not [request for request in later if "setup" in request.path]


@pytest.mark.parametrize("screen, cause", [
    ({"status": 202}, "has no owner"), ({"status": 500}, "does not know the device"),
    ({}, "names no picture"), ([], "not a JSON object"),
    ({"image_url": "file:///etc/passwd"}, "only http and https")])
def test_what_trmnl_refuses_is_named(trmnl, panel, tmp_path, screen, cause):
    trmnl.screen = screen
    log = Sign(panel, *trmnl.options, "--once", "--secrets",
               secrets(tmp_path, 'token = "pasted"')).ends(1).log
    assert cause in log and "pasted" not in log
    assert trmnl.requests[0].headers["Access-Token"] == "pasted"
