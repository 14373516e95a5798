"""A stand-in for NDBC on the loopback address."""

import gzip
import threading
import zlib
from datetime import date, datetime
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from support import ndbc_file, run, wavy

from wavedb.ingest.fetch import command, server


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        status, headers, body = self.server.answer(self.path[1:], self.headers)
        self.server.log.append((self.path[1:], status))
        self.send_response(status)
        for name, value in ({"Content-Length": len(body)} | headers).items():
            if value is not None:
                self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


class Site(ThreadingHTTPServer):
    """Serves `files`, after any (status, headers, body) that `faults` queues for a path."""

    def __init__(self, folder, db):
        super().__init__(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.folder, self.db = folder, db
        self.files, self.faults, self.log, self.waits = {}, {}, [], []
        self.has_listings = False
        self.otherwise = (404, {}, b"<html>Not found</html>")

    def answer(self, path, headers):
        if self.faults.get(path):
            return self.faults[path].pop(0)
        if path in self.files:
            tag = f'"{zlib.crc32(self.files[path])}"'
            is_same = headers["If-None-Match"] == tag
            return (304, {}, b"") if is_same else (200, {"ETag": tag}, self.files[path])
        if self.has_listings and path.endswith("/"):
            names = [p.removeprefix(path) for p in self.files if p.startswith(path)]
            links = [f'<a href="{name}">{name}</a>' for name in [*names, "41001h1999.txt.gz"]]
            return 200, {}, f"<html>{''.join(links)}</html>".encode()
        return self.otherwise

    def publish(self, path, *first, hours=24):
        """A synthetic hourly file that begins on this day."""
        text = ndbc_file(self.folder / "published", wavy(hours), datetime(*first)).read_bytes()
        if "realtime2" in path:
            text = text.replace(b" TIDE", b" PTDY TIDE").replace(b" 99.00\n", b" MM MM\n")
        self.files[path] = gzip.compress(text) if path.endswith(".gz") else text
        return text

    def fetch(self, *arguments):
        self.log.clear()
        return run(self.db, "fetch", *arguments, "--base-url", self.url)

    def sent(self):
        return {path for path, status in self.log if status == 200 and not path.endswith("/")}

    def cached(self):
        return {p.name for p in self.folder.glob("waves-cache/**/[!.]*") if p.is_file()}


@pytest.fixture
def site(tmp_path, db, monkeypatch):
    """Today is 10 February 2024, and waits are recorded instead of slept."""
    with Site(tmp_path, db) as serving:
        monkeypatch.setenv("WAVEDB_BASE_URL", serving.url)
        monkeypatch.setattr(command, "_today", lambda: date(2024, 2, 10))
        monkeypatch.setattr(server.Server, "_wait", lambda _, s: s and serving.waits.append(s))
        threading.Thread(target=serving.serve_forever, args=(0.01,), daemon=True).start()
        yield serving
        serving.shutdown()
