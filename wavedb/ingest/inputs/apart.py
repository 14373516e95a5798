"""Runs the libraries of binary formats in a process of their own.

On a damaged file they can abort, or ask for all memory, and that must cost only the one file.
"""

import atexit
import os
import pickle
import queue
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from importlib.util import find_spec
from pathlib import Path
from typing import Any, TypeVar

from wavedb.errors import UnreadableFile, first_line
from wavedb.ingest.layout import InputFile

Found = TypeVar("Found")

_MEMORY_BYTES = 6 * 2**30
_IDLE: "queue.SimpleQueue[subprocess.Popen[bytes]]" = queue.SimpleQueue()


def run_apart(
    format: str, library: str, function: Callable[..., Found], file: InputFile, *arguments: Any
) -> Found:
    """`function(path, *arguments)`, for a function at the top of a module that uses `library`."""
    if not _is_installed(library):
        raise UnreadableFile(_needs_extra(format))
    worker = _worker()
    assert worker.stdin and worker.stdout
    try:
        with _on_disk(file) as path:
            pickle.dump((function, (path, *arguments)), worker.stdin)
            worker.stdin.flush()
            found, error = pickle.load(worker.stdout)
    except (EOFError, OSError, pickle.UnpicklingError):
        found, error = None, "its library stopped on it"
        _stop(worker)
    except BaseException:
        _stop(worker)
        raise
    else:
        _IDLE.put(worker)
    if isinstance(error, ImportError):
        raise UnreadableFile(_needs_extra(format))
    if isinstance(error, str):
        raise UnreadableFile(
            f"the file is {format}, but damaged or cut short ({error}); copy it again"
        )
    if error:
        raise error
    return found  # type: ignore[no-any-return]


def _is_installed(library: str) -> bool:
    with suppress(ImportError, ValueError):
        return find_spec(library) is not None
    return False


def _needs_extra(format: str) -> str:
    return (
        f"the file is {format}, which needs the extra formats; in wavedb's folder, "
        'run pip install ".[formats]"'
    )


@contextmanager
def _on_disk(file: InputFile) -> Iterator[Path]:
    if file.path:
        yield file.path.resolve()
        return
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "input")).write_bytes(file.content)
        yield path


def _worker() -> "subprocess.Popen[bytes]":
    with suppress(queue.Empty):
        return _IDLE.get_nowait()
    # Not multiprocessing, which would run the caller's script again.
    worker = subprocess.Popen(
        [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=os.environ
        | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path)), "OPENBLAS_NUM_THREADS": "1"},
    )
    atexit.register(_stop, worker)
    return worker


def _stop(worker: "subprocess.Popen[bytes]") -> None:
    with suppress(OSError), worker:
        worker.kill()


def serve() -> None:
    """The worker's side. It ends when the caller does."""
    with suppress(ImportError, ValueError):  # Windows has no such limit
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (_MEMORY_BYTES, _MEMORY_BYTES))
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # what a library prints must not get among the answers
    while sys.stdin.buffer.peek(1):  # type: ignore[union-attr]
        function, arguments = pickle.load(sys.stdin.buffer)
        answer: tuple[Any, Exception | str | None]
        try:
            answer = function(*arguments), None
        except (UnreadableFile, ImportError) as error:
            answer = None, error
        except Exception as error:
            answer = None, (first_line(error) or type(error).__name__)[:80]
        pickle.dump(answer, answers)
        answers.flush()
