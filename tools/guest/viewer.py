# SPDX-License-Identifier: MIT
"""Shows a guest's glass in a browser on this machine, and takes its keys and pointer."""
import json
import secrets
import threading
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from .host import Closing, VmError
from .inputs import Inputs

_PAGE = Path(__file__).with_name("viewer.html")
_LONGEST_EVENT = 1000


class Viewer(Closing):
    """Keys lead to a shell that can read the host's files, so `url` holds a secret."""

    def __init__(self, preview: Path, rotation: int, inputs: Inputs) -> None:
        secret = secrets.token_urlsafe(16)
        page = _PAGE.read_text().replace("@ROTATION@", str(rotation)).encode()

        class Handler(BaseHTTPRequestHandler):
            def do_GET(self) -> None:
                if self._asks_for(""):
                    self._reply(HTTPStatus.OK, page, "text/html; charset=utf-8")
                elif self._asks_for("version"):
                    self._reply(HTTPStatus.OK, str(preview.stat().st_mtime_ns).encode())
                elif self._asks_for("preview.png"):
                    self._reply(HTTPStatus.OK, preview.read_bytes(), "image/png")
                else:
                    self._reply(HTTPStatus.NOT_FOUND)

            def do_POST(self) -> None:
                if not self._asks_for("input"):
                    self._reply(HTTPStatus.NOT_FOUND)
                    return
                try:
                    length = min(max(int(self.headers["Content-Length"]), 0), _LONGEST_EVENT)
                    _pass_on(self.rfile.read(length), inputs)
                except (LookupError, TypeError, ValueError, VmError) as error:
                    self._reply(HTTPStatus.BAD_REQUEST, f"no such event: {error}".encode())
                else:
                    self._reply(HTTPStatus.OK)

            def log_message(self, format: str, *args: object) -> None:
                """The terminal is the guest's."""

            def _asks_for(self, name: str) -> bool:
                return secrets.compare_digest(self.path.encode(), f"/{secret}/{name}".encode())

            def _reply(self, status: HTTPStatus, body: bytes = b"",
                       kind: str = "text/plain") -> None:
                self.send_response(status)
                self.send_header("Content-Type", kind)
                self.send_header("Cache-Control", "no-store")
                self.end_headers()
                self.wfile.write(body)

        self._server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self._server.server_port}/{secret}/"
        threading.Thread(target=self._server.serve_forever, daemon=True).start()

    def close(self) -> None:
        self._server.shutdown()
        self._server.server_close()


def _pass_on(body: bytes, inputs: Inputs) -> None:
    event = json.loads(body)
    if "key" in event:
        inputs.key(event["key"], event["down"])
        return
    inputs.point(event["x"], event["y"])
    if "button" in event:
        inputs.button(event["button"], event["down"])
