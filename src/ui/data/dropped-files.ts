/** The files of a drop, with those inside folders: Safari unpacks a ZIP as it downloads it. */
export async function droppedFiles({ items, files }: DataTransfer): Promise<File[]> {
  // A drop's items are gone once its event is over, so all are taken before the first await.
  const entries = Array.from(items, (item) => item.webkitGetAsEntry()).filter((entry) => !!entry);
  if (!entries.some((entry) => entry.isDirectory)) return Array.from(files);

  const found: [path: string, file: File][] = [];
  for (const entry of entries) {
    if (entry.isFile) {
      const file = await new Promise<File>((resolve, reject) =>
        (entry as FileSystemFileEntry).file(resolve, reject),
      );
      found.push([entry.fullPath.slice(1), file]);
      continue;
    }
    const reader = (entry as FileSystemDirectoryEntry).createReader();
    const nextPage = (): Promise<FileSystemEntry[]> =>
      new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    for (let page = await nextPage(); page.length > 0; page = await nextPage())
      entries.push(...page);
  }
  // A skill is its folder, so its files are named by their paths.
  const hasSkill = found.some(([, { name }]) => name.toLowerCase() === "skill.md");
  return found.map(([path, file]) => (hasSkill ? new File([file], path) : file));
}
