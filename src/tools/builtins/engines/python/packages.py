"""Loads a package when code needs it: before the code runs where that shows, else at the import."""

import ast
import importlib
import importlib.util
import sys

# What pandas imports only once one of these is used.
PANDAS_NEEDS = {
    "openpyxl": {"read_excel", "to_excel", "ExcelFile", "ExcelWriter"},
    "matplotlib": {"plot", "hist", "boxplot"},
    "tabulate": {"to_markdown"},
    "pyarrow": {"read_parquet", "to_parquet", "read_feather", "to_feather"},
    "tzdata": {"tz_localize", "tz_convert"},
}
RUNTIME = sys.stdlib_module_names | {"pyodide", "_pyodide", __package__}


class Packages:
    """
    `providers` names the package behind each top-level module. The coroutine `install(packages)`
    gives the reason for each one that it could not install. `block(coroutine)` waits for one in
    ordinary code, where `can_block()` says so.
    """

    def __init__(self, providers, install, can_block, block):
        self.providers = providers
        self.install = install
        self.can_block = can_block
        self.block = block
        self.searching = False
        self.reasons = {}
        self.missed = []

    async def prepare(self, tree):
        """Starts a call, in which what failed before is tried again."""
        self.reasons = {}
        self.missed = []
        # The chat's files may have changed.
        importlib.invalidate_caches()
        await self.load(modules_used(tree))

    async def load(self, modules):
        wanted = {self.providers[name] for name in modules if self.is_absent(name)}
        wanted -= self.reasons.keys()
        if wanted:
            self.reasons |= await self.install(sorted(wanted))
            importlib.invalidate_caches()
            introduce_to_openpyxl(lambda name: self.find(name) is not None)

    def find(self, name):
        """Asks the other finders, so a file of the user's comes before a package of that name."""
        self.searching = True
        try:
            return importlib.util.find_spec(name)
        finally:
            self.searching = False

    def is_absent(self, name):
        return name in self.providers and name not in sys.modules and self.find(name) is None

    def find_spec(self, name, path=None, target=None):
        """Stands last in `sys.meta_path`, so it hears of the modules that nothing else has."""
        if self.searching or name not in self.providers or is_probe(sys._getframe(1)):
            return None
        if self.can_block():
            self.block(self.load([name]))
        spec = self.find(name)
        if spec is None:
            self.missed.append(name)
        return spec

    async def explain(self, error):
        """What to do about an error that comes from a missing module, if it does."""
        chain = list(causes(error))
        missing = [e.name for e in chain if isinstance(e, ModuleNotFoundError) and e.name]
        if not missing and any(isinstance(e, ImportError) for e in chain):
            missing = self.missed[:1]
        if not missing:
            return None
        name = missing[-1].partition(".")[0]
        if name in RUNTIME or name in sys.modules or self.find(name):
            return None
        if name not in self.providers:
            return f"{name} is not among this console's packages, and nothing can be installed."
        await self.load([name])
        package = self.providers[name]
        if package in self.reasons:
            return f"{package} was not loaded. {self.reasons[package]}"
        return f"{package} has been loaded now. Run again from the line that failed."


def modules_used(tree):
    modules, attributes = set(), set()
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            modules.update(alias.name.partition(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.level == 0:
            modules.add(node.module.partition(".")[0])
        elif isinstance(node, ast.Attribute):
            attributes.add(node.attr)
    if "pandas" in modules or "pandas" in sys.modules:
        modules.update(name for name, uses in PANDAS_NEEDS.items() if uses & attributes)
    if "zoneinfo" in modules:
        modules.add("tzdata")
    return modules


def is_probe(frame):
    """
    Whether a library only looks if a package is there, as many do while they are imported.
    `import pandas` looks for pyarrow, and must not download it. `df.to_excel()` is a call, so what
    pandas imports for it counts, but not what openpyxl then looks for.
    """
    libraries = []
    while frame:
        package = str(frame.f_globals.get("__name__")).partition(".")[0]
        # pandas says when it can do without, as it does of zstandard for every file that it opens.
        if frame.f_code.co_name == "import_optional_dependency":
            if frame.f_locals.get("errors", "raise") != "raise":
                return True
        if package not in RUNTIME:
            if "/site-packages/" not in frame.f_code.co_filename:
                break
            libraries.append((package, frame.f_code.co_name == "<module>"))
        frame = frame.f_back
    if not libraries:
        return False
    called, is_imported = libraries[-1]
    return is_imported or any(starting and name != called for name, starting in libraries)


def causes(error):
    seen = set()
    while error is not None and id(error) not in seen:
        seen.add(id(error))
        yield error
        error = error.__cause__ or error.__context__


def introduce_to_openpyxl(is_installed):
    """openpyxl looks for numpy and Pillow only once, and here they may come after it."""
    if "openpyxl" not in sys.modules:
        return
    cells = sys.modules["openpyxl.cell.cell"]
    if is_installed("numpy"):
        import numpy

        if not isinstance(numpy.int64(), cells.NUMERIC_TYPES):
            cells.NUMERIC_TYPES += (numpy.integer, numpy.floating)
    if is_installed("PIL"):
        for name in ("openpyxl.drawing.image", "openpyxl.reader.drawings"):
            sys.modules[name].PILImage = importlib.import_module("PIL.Image")
