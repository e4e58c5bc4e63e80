# SPDX-License-Identifier: MIT
"""epd-sign on an emulated panel, with servers and a broker on loopback."""
import contextlib
import http.server
import io
import json
import os
import queue
import random
import socket
import ssl
import subprocess
import threading
from pathlib import Path

import paho.mqtt.client
from PIL import Image

from waiting import eventually

PROGRAM = Path(os.environ.get("EPD_BUILD", Path(__file__).resolve().parents[2] / "build"),
               "bin/epd-sign")
PANEL, SIZE = "waveshare-2in9-v2", (128, 296)


def picture(seed, size=SIZE):
    """White, with noise in a corner."""
    image = Image.new("1", size, 1)
    image.paste(Image.frombytes("1", (32, 32), random.Random(seed).randbytes(128)))
    return image.convert("RGB")


def png(seed, size=SIZE):
    file = io.BytesIO()
    picture(seed, size).save(file, "PNG")
    return file.getvalue()


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def certificate(folder, name="IP:127.0.0.1"):
    """A self-signed one, in a file with its key."""
    file = folder / f"{name}.pem"
    subprocess.run(["openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt",
                    "ec_paramgen_curve:P-256", "-nodes", "-subj", "/CN=test", "-addext",
                    f"subjectAltName={name}", "-keyout", file, "-out", file],
                   check=True, capture_output=True)
    return file


class Sign:
    """One process. Several may follow each other on the same folder."""

    def __init__(self, folder, *arguments, panel=PANEL, wired=False):
        self.folder = folder
        folder.mkdir(exist_ok=True)
        target = ["--board", "despi-c02"] if wired else ["--emulate", folder]
        with open(folder / "log", "w") as log:
            self.process = subprocess.Popen(
                [PROGRAM, "--panel", panel, *target, *map(str, arguments)],
                stderr=log, env={**os.environ, "no_proxy": "*"})

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()

    @property
    def log(self):
        return (self.folder / "log").read_text(errors="replace")

    @property
    def report(self):
        return json.loads((self.folder / "report.json").read_text())

    @property
    def glass(self):
        file = self.folder / "glass.png"
        return Image.open(file).convert("RGB") if file.exists() else None

    def await_glass(self, image):
        assert eventually(lambda: self.glass == image or self.process.poll() is not None), self.log
        assert self.glass == image, self.log

    def await_log(self, words):
        eventually(lambda: words in self.log or self.process.poll() is not None)
        assert words in self.log, self.log

    def ends(self, status=0):
        assert self.process.wait(120) == status, self.log
        return self

    def stop(self):
        self.process.terminate()
        self.ends()
        assert self.report["violations"] == self.report["warnings"] == []


class Server(contextlib.AbstractContextManager):
    """`routes` has, by path, bytes to send or a function that is given the request."""

    def __init__(self, port=0, tls=None):
        self.routes, self.requests = {}, []
        server = self

        class Handler(http.server.BaseHTTPRequestHandler):
            def do_GET(self):
                route = server.routes.get(self.path.partition("?")[0], lambda _: self.answer(404))
                server.requests.append(self)
                with contextlib.suppress(OSError):
                    route(self) if callable(route) else self.answer(200, route)

            def answer(self, status, body=b"", **headers):
                self.send_response(status)
                for name, value in {"Content_Length": len(body), **headers}.items():
                    if value is not None:
                        self.send_header(name.replace("_", "-"), value)
                self.end_headers()
                self.wfile.write(body)

            def log_message(self, *_):
                pass

        self.http = http.server.ThreadingHTTPServer(("127.0.0.1", port), Handler)
        if tls:
            context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            context.load_cert_chain(tls)
            self.http.socket = context.wrap_socket(self.http.socket, server_side=True)
        self.host = f"127.0.0.1:{self.http.server_port}"
        self.url = f"http{'s' * bool(tls)}://{self.host}"
        threading.Thread(target=self.http.serve_forever, args=[0.02], daemon=True).start()

    def __exit__(self, *_):
        self.http.shutdown()
        self.http.server_close()

    def await_requests(self, more):
        wanted = len(self.requests) + more
        assert eventually(lambda: len(self.requests) >= wanted)


class Broker(contextlib.AbstractContextManager):
    """Debian's mosquitto, and a client that hears what signs say. `guarded` are the settings of a
    second listener."""

    def __init__(self, folder, guarded=""):
        self.port, self.guarded_port = free_port(), free_port()
        self.url = f"mqtt://127.0.0.1:{self.port}"
        self.settings = folder / "mosquitto.conf"
        self.settings.write_text(
            f"per_listener_settings true\nuser root\nlog_dest none\nset_tcp_nodelay true\n"
            f"listener {self.port} 127.0.0.1\nallow_anonymous true\n"
            + (f"listener {self.guarded_port} 127.0.0.1\n{guarded}\n" if guarded else ""))
        self.start()

    def start(self):
        self.process = subprocess.Popen(["/usr/sbin/mosquitto", "-c", self.settings],
                                        stderr=subprocess.DEVNULL)
        self.heard = queue.Queue()
        self.client = paho.mqtt.client.Client()
        self.client.on_message = lambda _, __, message: self.heard.put(message)

        def connects():
            with contextlib.suppress(ConnectionError):
                return self.client.connect("127.0.0.1", self.port) == 0
        assert eventually(connects)
        self.client.socket().setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.client.subscribe([(topic, 1) for topic in (
            "epd/sign/+/state", "epd/sign/+/availability", "homeassistant/device/#")])
        self.client.loop_start()
        self.publish("subscribed", "")

    def stop(self):
        self.client.disconnect()
        self.client.loop_stop()
        self.process.kill()
        self.process.wait()

    def __exit__(self, *_):
        self.stop()

    def publish(self, topic, payload, retain=False):
        self.client.publish(topic, payload, 1, retain).wait_for_publish()

    def hear(self, ending, part=""):
        """The next message whose topic ends so and that holds `part`, as text."""
        while True:
            message = self.heard.get(timeout=120)
            if message.topic.endswith(ending) and part in message.payload.decode():
                return message.payload.decode()
