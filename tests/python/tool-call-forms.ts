const EACH = "for n in (1, 2)";

/** The ways in which models write calls. `double` gives twice its `n`, and each form ends as `[2, 4]`. */
export const FORMS_FOR_ANY_BROWSER = [
  `[tools.double(n=1), tools.double({"n": 2})]`,
  `[await tools.double(n=1), await tools["double"]({"n": 0}, n=2)]`,
  `[tools.double(n=n) ${EACH}]`,
  `import tools\nfrom tools import double\n[tools.double(n=1), await double(n=2)]`,
  `await asyncio.gather(tools.double(n=1), tools.double(n=2))`,
  `await asyncio.gather(*(tools.double(n=n) ${EACH}))`,
  `tasks = [tools.double(n=n) ${EACH}]\nawait asyncio.gather(*tasks)`,
  `tasks = []\n${EACH}: tasks.append(tools.double(n=n))\n[await task for task in tasks]`,
  `tasks = [asyncio.create_task(tools.double(n=n)) ${EACH}]\n[await task for task in tasks]`,
  `one = tools.double(n=1)\n[one, await tools.double(n=one)]`,
  `async def main():\n  return [tools.double(n=1), await tools.double(n=2)]\nasyncio.run(main())`,
  `async def main():\n  return await asyncio.gather(*[getattr(tools, "double")(n=n) ${EACH}])\nawait main()`,
  `both = await asyncio.gather(tools.double(n=1), tools.double(n="x"), return_exceptions=True)\n[both[0], 4 * isinstance(both[1], ToolError)]`,
];

/** These wait inside an ordinary function, which needs JSPI. */
export const FORMS_THAT_BLOCK = [
  `def twice(n):\n  return tools.double(n=n)\nlist(map(twice, (1, 2)))`,
  `def twice(n):\n  return tools.double(n=n)\nawait asyncio.gather(*[twice(n) ${EACH}])`,
  `list(tools.double(n=n) ${EACH})`,
];
