"""
Runs the console's own Python in the system's CPython, for the packages that PyPI has no
WebAssembly builds of. A package is "installed" by linking it into an empty site-packages.

Reads { packages, source, cells, canBlock } as JSON, and writes each cell's outcome.
"""

import contextlib, io, json, sys, types, zipfile
from pathlib import Path

job = json.load(sys.stdin)
root = Path(__file__).parents[2]
site = Path("site-packages").resolve()
site.mkdir()
for path in Path(job["source"]).glob("*.dist-info"):
    (site / path.name).symlink_to(path)
sys.path += [str(site), str(root / "src/tools/builtins/engines")]
installed = []


def finish(coroutine):
    try:
        coroutine.send(None)
    except StopIteration as end:
        return end.value


async def install(names):
    for name in json.loads(names):
        installed.append(name)
        for module in job["packages"][name]:
            for path in [*Path(job["source"]).glob(module), *Path(job["source"]).glob(f"{module}.py")]:
                if not (site / path.name).exists():
                    (site / path.name).symlink_to(path)
    return "{}"


def add_module(name, **members):
    sys.modules[name] = types.ModuleType(name)
    vars(sys.modules[name]).update(members)
    return sys.modules[name]


add_module("pyodide")
add_module("pyodide.ffi", can_run_sync=lambda: job["canBlock"], run_sync=finish)
with zipfile.ZipFile(root / "node_modules/pyodide/python_stdlib.zip") as stdlib:
    exec(stdlib.read("_pyodide/_base.py"), vars(add_module("pyodide.code")))

from python import console

run = console.start(json.dumps(job["providers"]), install, None)
outcomes = []
driver = sys.modules["__main__"]
add_module("__main__")
for code in job["cells"]:
    with contextlib.redirect_stdout(io.StringIO()) as out, contextlib.redirect_stderr(out):
        outcome = json.loads(finish(run(code)))
    outcomes.append({**outcome, "printed": out.getvalue(), "installed": installed[:]})
    installed.clear()
json.dump(outcomes, sys.stdout)
