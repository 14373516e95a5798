"""Runs commands in forked children that meet a fault. Each input line is one job, in JSON.

A job has `words`, and may have:
  signal, at   send that signal to itself at that moment, counting from 0
  delay_s      with `at`: have the parent send it instead, this long after that moment
  file_limit   the largest file that it may write; with `dies`, the write that passes it kills
  unprivileged obey file permissions, even as root
  migration    a folder to run as the next release's migration
  copies       how many children run at once; `{}` in a word becomes the child's number
  meet         all look at the file before any upgrades it, and hold it until all have read
  slow         an upgrade takes longer than wavedb waits for another program's lock
A moment is just before a statement or a file operation.
"""

import ctypes
import json
import multiprocessing
import os
import resource
import signal
import sys
import tempfile
import time
import traceback
from contextlib import suppress
from pathlib import Path
from threading import BrokenBarrierError

import duckdb

import wavedb.analytics.refresh.calculation
import wavedb.analytics.udfs  # noqa: F401 (imported once here, for all the children)
from wavedb import store
from wavedb.cli import build_app
from wavedb.ingest import load
from wavedb.sql import catalog
from wavedb.store import opening, schema

PATIENCE_S = 300  # only so that a broken test ends
WATCHED = {
    duckdb: ["connect"],
    duckdb.DuckDBPyConnection: ["execute", "begin", "commit", "close", "__exit__"],
    os: ["link", "rename", "replace", "unlink", "fsync"],
}


def watch(job, moments, bell):
    def reach(name):
        moments.append(name)
        if len(moments) - 1 != job.get("at"):
            return
        if "delay_s" in job:
            os.write(bell, b"!")
        else:
            signal.raise_signal(job["signal"])

    def watched(function, name):
        def call(*arguments, **named):
            reach(name)
            return function(*arguments, **named)

        return call

    for owner, names in WATCHED.items():
        for name in names:
            setattr(owner, name, watched(getattr(owner, name), name))


def meet(barrier):
    read, close = opening._read_in_turn, store.Store.close

    def read_together(path):
        opening._read_in_turn = read
        barrier.wait(PATIENCE_S)
        return read(path)

    def close_together(self):
        with suppress(BrokenBarrierError):
            barrier.wait(PATIENCE_S)
        close(self)

    opening._read_in_turn, store.Store.close = read_together, close_together


def slow_down_upgrades():
    upgrade = schema.upgrade

    def upgrade_slowly(*arguments):
        time.sleep(opening.LOCK_WAIT_S + 1)
        upgrade(*arguments)

    schema.upgrade = upgrade_slowly


def restrict(job):
    if job.get("meet"):
        meet(job["meet"])
    if job.get("slow"):
        slow_down_upgrades()
    if "migration" in job:
        folders = [*catalog.migration_folders(), Path(job["migration"])]
        catalog.migration_folders = lambda: folders
    if "file_limit" in job:
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_FSIZE, (job["file_limit"],) * 2)
        signal.signal(signal.SIGXFSZ, signal.SIG_DFL if job.get("dies") else signal.SIG_IGN)
    if job.get("unprivileged") and os.getuid() == 0:
        # Root gives up its capabilities: another user might be unable to read this Python.
        version_3_of_this_process, none = (ctypes.c_int * 2)(0x20080522, 0), (ctypes.c_int * 6)()
        assert ctypes.CDLL(None).capset(version_3_of_this_process, none) == 0


def be_child(job, number, out, err, log, bell):
    moments, code = [], 1
    try:
        os.dup2(out.fileno(), 1)
        os.dup2(err.fileno(), 2)
        signal.signal(signal.SIGINT, signal.default_int_handler)
        words = [word.replace("{}", str(number)) for word in job["words"]]
        app = build_app(words[0])
        restrict(job)
        watch(job, moments, bell)
        app(words, prog_name="wavedb")
    except SystemExit as stop:
        code = stop.code or 0
    except BaseException:
        traceback.print_exc()
    finally:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        log.write(" ".join(moments))
        for stream in (sys.stdout, sys.stderr, log):
            stream.flush()
        os._exit(code)


def start(job, number):
    streams = [tempfile.TemporaryFile("w+") for _ in range(3)]  # noqa: SIM115 (finish closes them)
    ear, bell = os.pipe()
    if not (pid := os.fork()):
        be_child(job, number, *streams, bell)
    os.close(bell)
    if "delay_s" in job and os.read(ear, 1):
        time.sleep(job["delay_s"])
        with suppress(ProcessLookupError):
            os.kill(pid, job["signal"])
    os.close(ear)
    return pid, streams


def finish(pid, streams):
    outcome = [os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])]
    for stream in streams:
        with stream:
            stream.seek(0)
            outcome.append(stream.read())
    return outcome


if __name__ == "__main__":
    load.BATCH_VALUES = 1  # a transaction for each file, as large files get
    build_app()
    for line in sys.stdin:
        job = json.loads(line)
        if job.get("meet"):
            job["meet"] = multiprocessing.get_context("fork").Barrier(job["copies"])
        children = [start(job, number) for number in range(job.get("copies", 1))]
        print(json.dumps([finish(*child) for child in children]), flush=True)
