/** Makes a function that gives each URL a name of its own, which cannot lead out of a folder on any system. */
export function fileNamer(): (url: string) => string {
  const taken = new Set<string>();
  const lastNumber = new Map<string, number>();
  // Many file systems take names that differ only in case for the same.
  const key = (name: string) => name.toUpperCase().toLowerCase();

  return (url) => {
    const wanted = safeName(url);
    let name = wanted;
    while (taken.has(key(name))) {
      const number = (lastNumber.get(key(wanted)) ?? 1) + 1;
      lastNumber.set(key(wanted), number);
      name = wanted.replace(/(\.[^.]*)?$/, `-${number}$1`);
    }
    taken.add(key(name));
    return name;
  };
}

function safeName(url: string): string {
  let segment = URL.parse(url)?.pathname.split("/").findLast((part) => part !== "") ?? "";
  try {
    segment = decodeURIComponent(segment);
  } catch {
    // A broken escape stays as it is written.
  }
  const plain = segment.normalize().replace(/[^\p{L}\p{M}\p{N}._+-]+/gu, "_");
  // 60 characters fit in 255 bytes. The end is kept, for its extension.
  const name = [...plain].slice(-60).join("").replace(/^[._-]+|\.+$/g, "") || "download";
  return /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i.test(name) ? `_${name}` : name;
}
