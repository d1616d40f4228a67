"""Messages to and from Node. Each is a length, JSON, and the byte strings whose sizes the JSON lists."""

from __future__ import annotations

import json
import os
import struct
import sys
from dataclasses import dataclass, field
from typing import Any

GREETING = b"\0framespec\0"
LONGEST_OUTPUT = 20_000


@dataclass
class Message:
    body: dict[str, Any]
    blobs: list[bytes] = field(default_factory=list)


class Channel:
    """Takes standard input and output for itself, so that nothing a user prints or reads can disturb them."""

    def __init__(self, output_path: str) -> None:
        sys.stdout.flush()
        self._requests = os.fdopen(os.dup(0), "rb")
        self._replies = os.fdopen(os.dup(1), "wb")
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        output = os.open(output_path, os.O_WRONLY | os.O_CREAT | os.O_APPEND, 0o600)
        os.dup2(output, 1)
        os.dup2(output, 2)
        self._output = os.fdopen(os.open(output_path, os.O_RDONLY), "rb")
        self._replies.write(GREETING)
        self._replies.flush()

    @property
    def descriptor(self) -> int:
        return self._requests.fileno()

    def receive(self) -> Message | None:
        prefix = self._requests.read(4)
        if len(prefix) < 4:
            return None
        body = json.loads(self._requests.read(struct.unpack("<I", prefix)[0]))
        return Message(body, [self._requests.read(size) for size in body.pop("sizes")])

    def send(self, reply: Message) -> None:
        sizes = [len(blob) for blob in reply.blobs]
        text = json.dumps({**reply.body, "printed": self._take_output(), "sizes": sizes}).encode()
        self._replies.writelines([struct.pack("<I", len(text)), text, *reply.blobs])
        self._replies.flush()

    def _take_output(self) -> str:
        text = self._output.read(LONGEST_OUTPUT).decode(errors="replace")
        is_cut = self._output.tell() < self._output.seek(0, os.SEEK_END)
        # Half a line could hold half a secret, which would not be recognised.
        return text[: text.rfind("\n") + 1] + "… and more" if is_cut else text
