"""Runs a function of a Beam YAML pipeline over a batch of rows."""

from __future__ import annotations

import ast
import builtins
import importlib
import importlib.util
import os
import pkgutil
import sys
import textwrap
import traceback
from types import ModuleType
from typing import Any, Callable

from .channel import Message
from .mistakes import Failure, mistake, reason_of, require, show_frames
from .pipeline_values import Row, decode, encode
from .user_code import search_in

INLINE = "<pipeline>"


class Beam(ModuleType):
    """Rows need no Beam, which takes seconds to import. Anything else comes from the real package."""

    Row = Row

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        if sys.modules.get("apache_beam") is self:
            raise mistake(f"beam.{name} needs apache-beam, which this Python lacks. Install it with pip.")
        return getattr(require(f"beam.{name}", "apache_beam")[0], name)


BEAM = Beam("apache_beam")


def apply_function(request: Message) -> Message:
    body = request.body
    search_in([os.getcwd(), body["folder"]])
    if "apache_beam" not in sys.modules and importlib.util.find_spec("apache_beam") is None:
        sys.modules["apache_beam"] = BEAM
    try:
        function = _load(**body["code"])
        if "combiner" in body:
            function = _combining(function, decode(body["combiner"]["config"]))
    except Failure:
        raise
    except BaseException as error:
        is_inline = isinstance(error, SyntaxError) and error.filename == INLINE
        text = body["code"].get("expression") or getattr(error, "text", None) or ""
        reason = f"SyntaxError: {error.args[0]}\n\n    {text.strip()}" if is_inline else reason_of(error)
        raise mistake(f"This Python could not be loaded: {reason}") from None
    return Message({"outcomes": [_outcome(function, decode(argument)) for argument in body["arguments"]]})


def _outcome(function: Callable[[Any], Any], argument: Any) -> dict[str, Any]:
    try:
        return {"value": encode(function(argument))}
    except Failure:
        raise
    except (ImportError, SystemExit) as error:
        # These say nothing of the row, so they must not pass for one of its errors.
        raise mistake(reason_of(error)) from None
    except Exception as error:
        frames = traceback.extract_tb(error.__traceback__)
        lines = [frame.lineno for frame in frames if frame.filename == INLINE]
        place = f" (line {lines[-1]} of the function)" if lines and lines[-1] != 1 else ""
        trace = traceback.format_list([frame for frame in frames if frame.filename == INLINE])
        message = reason_of(error) + place + show_frames(frames)
        return {"message": message, "repr": repr(error), "trace": "".join(trace) + reason_of(error)}


def _load(expression: str = "", callable: str = "", path: str = "", name: str = "") -> Any:
    names: dict[str, Any] = {"beam": BEAM}
    if expression:
        code = compile(f"({expression}\n)", INLINE, "eval")
        return lambda row: eval(code, {**names, **row._asdict()})
    if path:
        with open(path, "rb") as file:
            exec(compile(file.read(), path, "exec"), names)
        if name not in names:
            raise mistake(f'The file has no function "{name}".')
        return names[name]
    source = textwrap.dedent(callable).strip()
    if all(part.isidentifier() for part in source.split(".")):
        return eval(source) if hasattr(builtins, source.split(".")[0]) else pkgutil.resolve_name(source)
    script = ast.parse(source, INLINE)
    last = script.body[-1]
    if isinstance(last, (ast.FunctionDef, ast.ClassDef)):
        exec(compile(script, INLINE, "exec"), names)
        return names[last.name]
    if not isinstance(last, (ast.Expr, ast.Assign)):
        raise mistake("A callable must end in a def, a class or an expression.")
    exec(compile(ast.Module(script.body[:-1], []), INLINE, "exec"), names)
    return eval(compile(ast.Expression(last.value), INLINE, "eval"), names)


def _combining(found: Any, config: Row | None) -> Any:
    combiner = found if config is None else found(**config._asdict())
    if not hasattr(combiner, "create_accumulator"):
        return combiner

    def combine(values: list[Any]) -> Any:
        accumulator = combiner.create_accumulator()
        for value in values:
            accumulator = combiner.add_input(accumulator, value)
        return combiner.extract_output(combiner.merge_accumulators([accumulator]))

    return combine
