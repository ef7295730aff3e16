"""Runs one call's code, and reports it as a console would."""

import ast
import builtins
import contextlib
import io
import json
import linecache
import os
import re
import sys
import traceback

from pyodide.code import CodeRunner
from pyodide.ffi import can_run_sync, run_sync

from . import tool_calls, views
from .packages import Packages, causes

NAME = "<console>"
# A notebook's lines for what this console does by itself.
NOTEBOOK_LINE = re.compile(r"^([ \t]*)(?:[!%]pip3? install|%matplotlib)\b.*", re.MULTILINE)


def start(providers, install, call_tool):
    """Gives the coroutine that runs code. All three arguments speak JSON, and so does its result."""

    async def install_packages(names):
        return json.loads(await install(json.dumps(names)))

    packages = Packages(json.loads(providers), install_packages, can_run_sync, run_sync)
    sys.meta_path.append(packages)
    # A module of the user's would leave __pycache__ among the chat's files.
    sys.dont_write_bytecode = True
    views.start()
    builtins.display = views.display
    builtins.tools = tool_calls.Tools(call_tool, can_run_sync, run_sync)
    sys.meta_path.append(tool_calls.ToolsImporter(builtins.tools))
    builtins.ToolError = tool_calls.ToolError
    setattr(builtins, tool_calls.HELPERS, tool_calls)

    async def run(code):
        try:
            succeeded, text = await evaluate(code, packages)
            return json.dumps({"ok": succeeded, "text": text, "views": views.take()})
        finally:
            flush_files()

    return run


def flush_files():
    """A file that the code left open is saved with all that was written to it."""
    for value in [sys.stdout, sys.stderr, *vars(sys.modules["__main__"]).values()]:
        if issubclass(type(value), io.IOBase):
            with contextlib.suppress(OSError, ValueError):
                value.flush()


async def evaluate(code, packages):
    linecache.cache[NAME] = (len(code), None, code.splitlines(True), NAME)
    try:
        runner = parse(code)
        await packages.prepare(runner.ast)
        tool_calls.adapt(runner.ast, can_run_sync())
        try:
            value = await runner.compile().run_async(vars(sys.modules["__main__"]))
        except SystemExit as exit:
            if exit.code:
                return False, f"SystemExit: {exit.code}"
            value = None
        text = views.present(value)
        views.show_figures()
        return True, text
    except BaseException as error:
        return False, describe(error, await packages.explain(error))


def parse(code):
    try:
        return CodeRunner(code, filename=NAME, flags=ast.PyCF_ALLOW_TOP_LEVEL_AWAIT)
    except SyntaxError:
        if not NOTEBOOK_LINE.search(code):
            raise
    return parse(NOTEBOOK_LINE.sub(r"\1pass", code))


def describe(error, advice):
    """A traceback that starts in the user's code, and has none of the console's own frames."""
    for cause in causes(error):
        # Pyodide's advice is to use micropip.
        notes = getattr(cause, "__notes__", [])
        notes[:] = [note for note in notes if "pyodide" not in str(note).lower()]
    frames = error.__traceback__
    while frames and frames.tb_frame.f_code.co_filename != NAME:
        frames = frames.tb_next
    report = traceback.TracebackException(type(error), error, frames)
    own = (os.path.dirname(__file__), "blob:")
    report.stack[:] = [frame for frame in report.stack if not frame.filename.startswith(own)]
    return "".join([*report.format(), advice or ""]).rstrip()
