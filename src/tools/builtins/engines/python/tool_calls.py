"""
`tools.NAME(args)`, which may be written with `await` or without.

A call waits and gives its value. Where the code is going to await it, `adapt` has it give a
coroutine instead. Where that cannot be seen, awaiting the value gives the value.
"""

import ast
import asyncio
import inspect
import json
from importlib.machinery import ModuleSpec

# They take awaitables.
WAITERS = {"gather", "wait", "wait_for", "as_completed", "create_task", "ensure_future", "shield"}
HELPERS = "__tool_calls__"


class ToolError(Exception):
    """A tool failed, or the user did not let it run."""

    __module__ = "builtins"


class Tools:
    """The coroutine `send(name, json)` makes one call. `can_block` and `block` are as for packages."""

    def __init__(self, send, can_block, block):
        self._parts = send, can_block, block

    def __getattr__(self, name):
        if name.startswith("__"):
            raise AttributeError(name)
        return self[name]

    def __getitem__(self, name):
        return Tool(name, *self._parts)

    # Without this, `in` and `for` would count through `__getitem__` for ever.
    __iter__ = None

    def __repr__(self):
        return "<the chat's tools: call one as tools.NAME(argument=value)>"


class ToolsImporter:
    """Lets `import tools` do no harm. It stands after the finders of the user's own files."""

    def __init__(self, tools):
        self.tools = tools

    def find_spec(self, name, path=None, target=None):
        return ModuleSpec(name, self) if name == "tools" else None

    def create_module(self, spec):
        return self.tools

    def exec_module(self, module):
        pass


class Tool:
    def __init__(self, name, send, can_block, block):
        self.name = name
        self.send = send
        self.can_block = can_block
        self.block = block

    def __call__(self, /, *args, **keywords):
        if not self.can_block():
            raise RuntimeError(
                f"In this browser a tool cannot be waited for here. Write `await tools.{self.name}(…)`"
                ", at the top level or in an `async def`."
            )
        return self.block(self.later(*args, **keywords))

    def later(self, /, *args, **keywords):
        if len(args) > 1 or not all(isinstance(arg, dict) for arg in args):
            raise TypeError(f"tools.{self.name}() takes one dict, or keyword arguments.")
        return self.answer(json.dumps(dict(*args, **keywords), default=plain, allow_nan=False))

    async def answer(self, arguments):
        reply = json.loads(await self.send(self.name, arguments))
        if "error" in reply:
            raise ToolError(reply["error"])
        return reply.get("value")


def plain(value):
    """numpy's numbers and arrays, dates and sets, as JSON can hold them."""
    for method in ("tolist", "isoformat", "__fspath__"):
        if hasattr(value, method):
            return getattr(value, method)()
    if isinstance(value, (set, frozenset, range)):
        return list(value)
    raise TypeError(f"A tool's arguments are JSON, which has no {type(value).__name__}.")


def deferred(function):
    if function is asyncio.gather:
        return lambda *values, **options: function(*map(awaitable, values), **options)
    return function.later if isinstance(function, Tool) else function


def awaitable(value):
    return value if inspect.isawaitable(value) else ready(value)


async def ready(value):
    return value


def adapt(tree, can_block):
    """Rewrites a call's code in place. Its scope must hold this module under the name `HELPERS`."""
    Rewriter(awaited_calls(tree), can_block).visit(tree)


def name_of(call):
    return getattr(call.func, "attr", None) or getattr(call.func, "id", None)


def owner_of(call):
    return getattr(getattr(call.func, "value", None), "id", None)


def is_tool_call(call):
    return owner_of(call) == "tools"


def runs_loop(call):
    name = name_of(call)
    return name == "run_until_complete" or (name == "run" and owner_of(call) == "asyncio")


def awaited_calls(tree):
    """The calls whose value is awaited: at once, by asyncio, or by way of a variable."""
    calls, names = set(), set()

    def follow(node):
        match node:
            case ast.Name(id=name):
                names.add(name)
            case ast.Call(func=ast.Attribute(value=collection, attr="values"), args=[]):
                follow(collection)
            case ast.Call():
                calls.add(node)
            case ast.Starred(value=inner) | ast.Subscript(value=inner) | ast.DictComp(value=inner):
                follow(inner)
            case ast.ListComp(elt=inner) | ast.GeneratorExp(elt=inner) | ast.SetComp(elt=inner):
                follow(inner)
            case ast.List(elts=items) | ast.Tuple(elts=items) | ast.Dict(values=items):
                for item in items:
                    follow(item)

    nodes = list(ast.walk(tree))
    for node in nodes:
        if isinstance(node, ast.Await):
            follow(node.value)
        elif isinstance(node, ast.Call) and not is_tool_call(node):
            if name_of(node) in WAITERS or runs_loop(node):
                for arg in node.args if name_of(node) == "gather" else node.args[:1]:
                    follow(arg)
    for node in nodes:
        match node:
            case ast.Assign(targets=[ast.Name(id=name) | ast.Subscript(value=ast.Name(id=name))]):
                if name in names:
                    follow(node.value)
            case ast.Call(func=ast.Attribute(value=ast.Name(id=name), attr="append"), args=[item]):
                if name in names:
                    follow(item)
    return calls


def through(helper, node):
    function = ast.Attribute(ast.Name(HELPERS, ast.Load()), helper.__name__, ast.Load())
    return ast.copy_location(ast.Call(function, [node], []), node)


class Rewriter(ast.NodeTransformer):
    """In a browser that cannot block, it also adds each `await` that is missing and allowed."""

    def __init__(self, awaited, can_block):
        self.awaited = awaited
        self.can_block = can_block
        self.may_await = True

    def visit_scope(self, node):
        outer, self.may_await = self.may_await, isinstance(node, ast.AsyncFunctionDef)
        self.generic_visit(node)
        self.may_await = outer
        return node

    visit_FunctionDef = visit_AsyncFunctionDef = visit_scope
    visit_Lambda = visit_ClassDef = visit_GeneratorExp = visit_scope

    def visit_Await(self, node):
        node.value = through(awaitable, self.visit(node.value))
        return node

    def visit_Call(self, node):
        is_tool = is_tool_call(node)
        adds_await = self.may_await and not self.can_block and node not in self.awaited
        awaits_argument = adds_await and runs_loop(node) and node.args
        self.generic_visit(node)
        if awaits_argument:
            return ast.copy_location(ast.Await(node.args[0]), node)
        if node in self.awaited or (is_tool and adds_await):
            node.func = through(deferred, node.func)
        if is_tool and adds_await:
            return ast.copy_location(ast.Await(through(awaitable, node)), node)
        return node
