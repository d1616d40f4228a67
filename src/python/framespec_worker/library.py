"""What a dataframe library must do for a function of its frames to be called."""

from __future__ import annotations

from typing import Any, Protocol

from .channel import Message


class Library(Protocol):
    def argument(self, given: dict[str, Any], blobs: list[bytes]) -> object:
        """The frame for one argument of a request."""

    def is_frame(self, value: object) -> bool: ...

    def result(self, frame: Any) -> Message:
        """A frame that the function returned, with its rows as the one blob."""

    def reason(self, error: BaseException) -> str:
        """An exception's type and message."""
