"""Finished runs on disk, one line of JSON each. What version 1 means must never change."""

from __future__ import annotations

import hashlib
import json
import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO

from filelock import FileLock, Timeout

from cutwise._base.errors import InputError, OutputError
from cutwise._base.options.presets import PUBLISHED
from cutwise._base.outcome import Status
from cutwise._lab.compare.records import Job, Results, Run, Verdict

NAME, LOCK = "results.jsonl", ".lock"
FORMAT = "cutwise-compare"
VERSION = 1


def key_of(job: Job) -> str:
    """What decides a run's result. Names do not, nor does a later option that is switched off."""
    instance, contender, limits = job
    options = sorted(item for item in (contender.options or {}).items() if item[1] != PUBLISHED[item[0]])
    facts = [instance.digest, options, contender.command, float(limits.seconds), *limits[1:]]
    return hashlib.sha256(json.dumps(facts).encode()).hexdigest()[:32]


class Journal:
    def __init__(self, path: Path, stream: IO[bytes]) -> None:
        self._path, self._stream = path, stream
        self._runs: dict[str, Run] = {}
        stream.seek(0)
        *lines, torn = stream.read().split(b"\n")
        if not lines and not torn:
            self._append({"format": FORMAT, "version": VERSION})
            return
        self._check_header(lines[0] if lines else b"")
        for number, line in enumerate(lines[1:], 2):
            try:
                self._load(line)
            except (ValueError, LookupError, TypeError):
                raise InputError(f"{path}:{number}: damaged; delete this line to redo its run") from None
        stream.truncate(stream.tell() - len(torn))  # a crash can leave half a line

    def find(self, job: Job) -> Run | None:
        return self._runs.get(key_of(job))

    def results(self, jobs: Iterable[Job]) -> Results:
        return [(job, run) for job in jobs if (run := self.find(job)) is not None]

    def add(self, job: Job, run: Run) -> None:
        names = {"key": key_of(job), "instance": job.instance.name, "configuration": job.contender.name}
        self._append(names | run._asdict() | {"status": run.status.value})
        self._runs[names["key"]] = run

    def _check_header(self, line: bytes) -> None:
        try:
            header = json.loads(line)
        except ValueError:
            header = None
        if not isinstance(header, dict) or header.get("format") != FORMAT:
            raise InputError(f"{self._path}: not the results of a comparison; choose another folder")
        if (version := header.get("version")) != VERSION:
            raise InputError(
                f"{self._path}: version is {version!r}, and this release reads version {VERSION}"
            )

    def _load(self, line: bytes) -> None:
        stored = json.loads(line)
        self._runs[stored["key"]] = Run(
            Verdict(stored["verdict"]),
            Status(stored["status"]),
            float(stored["seconds"]),
            bool(stored["has_solution"]),
            stored["objective"],
            dict(stored["statistics"]),
            str(stored["note"]),
            str(stored.get("origin", "")),
        )

    def _append(self, record: Mapping[str, object]) -> None:
        try:
            rest = json.dumps(record).encode() + b"\n"
            while rest:
                rest = rest[self._stream.write(rest) :]
            os.fsync(self._stream.fileno())
        except OSError as error:
            raise OutputError(f"{self._path}: cannot write: {error.strerror}") from None


@contextmanager
def open_journal(folder: Path) -> Iterator[Journal]:
    path = folder / NAME
    with ExitStack() as opened:
        try:
            folder.mkdir(parents=True, exist_ok=True)
            opened.enter_context(FileLock(folder / LOCK, timeout=0))
            stream = opened.enter_context(path.open("a+b", buffering=0))
        except Timeout:
            raise OutputError(f"{folder}: another comparison is writing here") from None
        except OSError as error:
            raise OutputError(f"{path}: cannot write: {error.strerror}") from None
        yield Journal(path, stream)
